import groovy.lang.Binding;
import groovy.lang.GroovyShell;
import groovy.lang.Range;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.DefaultExchange;
import org.apache.camel.support.ExchangeHelper;
import org.codehaus.groovy.control.CompilationFailedException;
import org.codehaus.groovy.runtime.FormatHelper;

/**
 * Writes Groovy's answer after each script of a file in answers/. With the jars of Camel and Groovy in lib:
 * java -Duser.timezone=UTC -Dfile.encoding=UTF-8 -cp 'lib/*' Record.java answers/NAME.tsv
 */
public class Record {
  public static void main(String[] args) throws Exception {
    try (var context = new DefaultCamelContext()) {
      context.start();
      var file = Path.of(args[0]);
      var lines = new ArrayList<String>();
      for (var line : Files.readAllLines(file)) {
        var script = line.split("\t")[0];
        var answer = answerTo(script.replace("⏎", "\n"), context);
        lines.add(script + "\t" + answer.replace("\n", "⏎").replace("\r", "␍").replace("\t", "⇥"));
      }
      Files.write(file, lines);
    }
  }

  private static String answerTo(String script, CamelContext context) {
    var exchange = new DefaultExchange(context);
    var message = exchange.getMessage();
    message.setBody("{\"n\":1}");
    message.setHeader("amount", "10.50");
    message.setHeader("CamelFileName", "a.csv");
    var bindings = new HashMap<String, Object>();
    ExchangeHelper.populateVariableMap(exchange, bindings, true);
    bindings.put("message", message);
    try {
      var value = new GroovyShell(new Binding(bindings)).evaluate(script);
      return value instanceof Range ? value.toString() : FormatHelper.toString(value);
    } catch (CompilationFailedException error) {
      return "!refused";
    } catch (Throwable error) {
      return "!" + error.getClass().getSimpleName();
    }
  }
}
