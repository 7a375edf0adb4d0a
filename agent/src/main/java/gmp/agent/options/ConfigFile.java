package gmp.agent.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.Properties;

/**
 * Reads {@code config=FILE}. {@link Properties} is given one entry at a time, since it keeps
 * neither their order nor their lines. What it would silently misread is refused.
 */
final class ConfigFile {
  private static final int MAX_BYTES = 1 << 20;
  private static final String BYTE_ORDER_MARK = "\ufeff";
  private static final char UNDECODABLE = 0xfffd;

  /** What may follow a backslash, besides a character's code. No option takes a control code. */
  private static final String ESCAPED = "\\:=#! ";

  private static final String PATH_ADVICE = "in a path, write / or \\\\";

  private final File file;
  private final String[] lines;
  private final Parser parser = new Parser();

  private ConfigFile(File file, String text) {
    this.file = file;
    String body = text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
    lines = body.replace("\r\n", "\n").replace('\r', '\n').split("\n", -1);
  }

  /** Reads the file, which was named at {@code origin}. */
  static Parser read(File file, String origin) throws OptionException {
    try (InputStream in = new FileInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new IOException("it is larger than 1 MiB");
      }
      return new ConfigFile(file, new String(bytes, UTF_8)).readEntries();
    } catch (IOException e) {
      String why = file.exists() ? Text.escape(String.valueOf(e.getMessage())) : "there is none";
      throw OptionException.badValue(
              Option.CONFIG, file.getPath(), "expected a readable file, but " + why)
          .from(origin);
    }
  }

  private Parser readEntries() throws IOException, OptionException {
    for (int index = 0; index < lines.length; index++) {
      if (isComment(lines[index]) || Text.trim(lines[index]).isEmpty()) {
        continue;
      }
      int first = index;
      StringBuilder entry = new StringBuilder(lines[index]);
      while (continues(index) && index + 1 < lines.length) {
        index++;
        if (isComment(lines[index]) || isAssignment(lines[index])) {
          throw error(index - 1, "the backslash at its end joins it to the next; " + PATH_ADVICE);
        }
        entry.append('\n').append(lines[index]);
      }
      readEntry(entry.toString(), first);
    }
    return parser;
  }

  private void readEntry(String entry, int index) throws IOException, OptionException {
    Properties properties = new Properties();
    properties.load(new StringReader(entry));
    for (String key : properties.stringPropertyNames()) {
      Option option = Parser.optionOf(Text.unquote(key));
      if (option == Option.CONFIG) {
        throw error(index, "one config file cannot name another");
      }
      // A thread's name may well hold a number sign.
      if (option != null
          && option != Option.KEEP
          && option != Option.GROUP_THREADS
          && hasTrailingComment(entry)) {
        throw error(index, "a comment needs a line of its own; in a value, write \\#");
      }
      String value = properties.getProperty(key, "");
      boolean alone = value.isEmpty() && entry.indexOf('=') < 0 && entry.indexOf(':') < 0;
      parser.read(alone ? key : key + "=" + value, placeOf(index));
    }
  }

  /** Checks the line's characters, and tells whether it ends with a backslash of its own. */
  private boolean continues(int index) throws OptionException {
    String line = lines[index];
    if (line.indexOf(UNDECODABLE) >= 0 || line.indexOf(0) >= 0) {
      throw error(index, "this is not UTF-8; save the file in that encoding");
    }
    for (int at = line.indexOf('\\'); at >= 0; at = line.indexOf('\\', at + 2)) {
      if (at == line.length() - 1) {
        return true;
      }
      if (line.substring(at + 1).isBlank()) {
        throw error(index, "a space follows the backslash at its end; remove one or the other");
      }
      if (ESCAPED.indexOf(line.charAt(at + 1)) < 0 && !isCharacterCode(line, at + 1)) {
        String escape = Text.quote(line.substring(at, at + 2));
        throw error(index, escape + " is an escape in a properties file; " + PATH_ADVICE);
      }
    }
    return false;
  }

  private static boolean isCharacterCode(String line, int start) {
    return line.substring(start, Math.min(line.length(), start + 5)).matches("u\\p{XDigit}{4}");
  }

  private static boolean isComment(String line) {
    String text = Text.trim(line);
    return text.startsWith("#") || text.startsWith("!");
  }

  private static boolean hasTrailingComment(String entry) {
    return entry.contains(" #") || entry.contains("\t#");
  }

  private static boolean isAssignment(String line) {
    int equals = line.indexOf('=');
    return equals > 0 && Parser.optionOf(Text.unquote(line.substring(0, equals))) != null;
  }

  private OptionException error(int index, String why) {
    return new OptionException(why).from(placeOf(index));
  }

  private String placeOf(int index) {
    return Text.escape(file.getPath()) + ", line " + (index + 1);
  }
}
