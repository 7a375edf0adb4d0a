package gmp.agent.base;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;

/** The agent's messages. They bypass {@code System.err}, whose lock a parked G may hold. */
public final class Log {
  private static final FileOutputStream STDERR = new FileOutputStream(FileDescriptor.err);
  private static final char LINE_SEPARATOR = 0x2028;
  private static final char PARAGRAPH_SEPARATOR = 0x2029;

  private static boolean verbose;

  private Log() {}

  public static void setVerbose(boolean on) {
    verbose = on;
  }

  /** Whether {@link #detail} prints, for callers whose message is costly to build. */
  public static boolean isVerbose() {
    return verbose;
  }

  /** Prints one line. Control characters, which may come from the program, are escaped. */
  public static void warn(String message) {
    write("gmp: " + oneLine(message) + "\n");
  }

  /** As {@link #warn}, with {@code verbose=on}. */
  public static void detail(String message) {
    if (verbose) {
      warn(message);
    }
  }

  /** Prints text as it is, in one write. */
  public static void write(String text) {
    try {
      STDERR.write(text.getBytes(Charset.defaultCharset()));
    } catch (IOException closed) {
      // The program has closed stderr, and there is nowhere else to report that.
    }
  }

  /** The text with every control character and line break as a Java escape. */
  public static String oneLine(String text) {
    StringBuilder line = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c) || c == LINE_SEPARATOR || c == PARAGRAPH_SEPARATOR) {
        line.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        line.append(c);
      }
    }
    return line.toString();
  }
}
