import jakarta.jms.*;
import java.util.Collections;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.qpid.jms.JmsConnectionFactory;

/** A broker, with two Java JMS clients beside it. Arguments: its port, and one to open when ready. */
public class Artemis {
  public static void main(String[] args) throws Exception {
    String address = "127.0.0.1:" + args[0];
    AddressSettings settings = new AddressSettings()
        .setMaxDeliveryAttempts(3)
        .setAutoDeleteQueues(false)
        .setAutoDeleteAddresses(false)
        .setDeadLetterAddress(SimpleString.of("DLA"))
        .setAutoCreateDeadLetterResources(true);
    new EmbeddedActiveMQ()
        .setConfiguration(new ConfigurationImpl()
            .setPersistenceEnabled(false)
            .setSecurityEnabled(false)
            .setJMXManagementEnabled(false)
            .addAcceptorConfiguration("all", "tcp://" + address)
            .addAddressSetting("#", settings))
        .start();
    serve("core", new ActiveMQConnectionFactory("tcp://" + address));
    serve("qpid", new JmsConnectionFactory("amqp://" + address));
    var ready = new java.net.ServerSocket(Integer.parseInt(args[1]), 50, java.net.InetAddress.getLoopbackAddress());
    while (true) ready.accept().close();
  }

  /**
   * Answers requests on the queue java.NAME with what it saw. One with the property askQueue makes
   * it ask that queue in turn, and say what the reply was.
   */
  static void serve(String name, ConnectionFactory factory) {
    JMSContext context = factory.createContext();
    context.createConsumer(context.createQueue("java." + name)).setMessageListener(request -> {
      try (JMSContext own = factory.createContext()) {
        String queue = request.getStringProperty("askQueue");
        Message seen = request;
        if (queue != null) {
          Queue replies = own.createTemporaryQueue();
          own.createProducer().setJMSReplyTo(replies).setJMSCorrelationID("c-1").setProperty("count", 7)
              .send(own.createQueue(queue), "from java");
          seen = own.createConsumer(replies, "JMSCorrelationID = 'c-1'").receive(30_000);
        }
        own.createProducer().setJMSCorrelationID(request.getJMSCorrelationID())
            .send(request.getJMSReplyTo(), describe(seen));
      } catch (JMSException error) {
        throw new RuntimeException(error);
      }
    });
  }

  static String describe(Message message) throws JMSException {
    String body = "none";
    if (message instanceof TextMessage text) body = "text " + text.getText();
    if (message instanceof BytesMessage bytes) body = "bytes " + bytes.getBodyLength();
    if (message instanceof MapMessage map) body = "map " + Collections.list(map.getMapNames()) + map.getObject("n");
    Object count = message.getObjectProperty("count");
    return body + (count == null ? "" : ", " + count.getClass().getSimpleName() + " " + count);
  }
}
