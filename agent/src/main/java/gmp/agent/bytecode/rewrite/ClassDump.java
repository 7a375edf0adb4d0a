package gmp.agent.bytecode.rewrite;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;

/** Writes rewritten classes in package directories. No class name can lead outside the root. */
final class ClassDump {
  private static final int MAX_SEGMENT = 200;

  private ClassDump() {}

  static void write(File root, String internalName, byte[] classFile) throws IOException {
    File directory = root;
    int start = 0;
    for (int end; (end = internalName.indexOf('/', start)) >= 0; start = end + 1) {
      directory = new File(directory, safe(internalName.substring(start, end)));
    }
    directory.mkdirs(); // If this fails, opening the file says why.
    File file = new File(directory, safe(internalName.substring(start)) + ".class");
    try (FileOutputStream out = new FileOutputStream(file)) {
      out.write(classFile);
    }
  }

  private static String safe(String segment) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < segment.length(); i++) {
      char c = segment.charAt(i);
      if (c < 128 && (Character.isLetterOrDigit(c) || c == '$' || c == '_' || c == '-')) {
        out.append(c);
      } else {
        out.append('%').append(Integer.toHexString(0x10000 | c), 1, 5);
      }
    }
    if (out.length() > MAX_SEGMENT) {
      out.setLength(MAX_SEGMENT);
      out.append('~').append(Integer.toHexString(segment.hashCode()));
    }
    return out.toString();
  }
}
