import java.util.Map;
import org.apache.kafka.clients.producer.*;
import org.apache.kafka.common.serialization.StringSerializer;

/** Writes a long record with each of Java's codecs. Arguments: the brokers and the topic. */
public class KafkaWriter {
  public static void main(String[] args) throws Exception {
    for (String codec : new String[] {"gzip", "snappy", "lz4", "zstd"}) {
      Map<String, Object> settings = Map.of("bootstrap.servers", args[0], "compression.type", codec);
      try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
        producer.send(new ProducerRecord<>(args[1], 0, codec, "0123456789".repeat(30_000))).get();
      }
    }
  }
}
