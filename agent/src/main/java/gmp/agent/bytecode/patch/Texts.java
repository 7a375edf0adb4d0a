package gmp.agent.bytecode.patch;

import gmp.agent.bytecode.ClassFile;
import org.jspecify.annotations.Nullable;

/**
 * Reads the names in a JDK class, which are ASCII, by copying their bytes. ASM decodes each
 * character, in a loop that is hot enough for the JIT to spend longer on it than the patches take.
 */
final class Texts {
  private final ClassFile in;
  private final @Nullable String[] known;

  Texts(ClassFile in) {
    this.in = in;
    known = new String[in.getItemCount()];
  }

  /** Takes a position that holds the index of a text. */
  @SuppressWarnings("deprecation") // It is exact for ASCII, and the quickest way to a string.
  String at(int position) {
    int index = in.readUnsignedShort(position);
    String text = known[index];
    if (text == null) {
      int item = in.getItem(index);
      text = new String(in.file, 0, item + 2, in.readUnsignedShort(item));
      known[index] = text;
    }
    return text;
  }

  /** Takes a position that holds the index of a class. */
  String classAt(int position) {
    return at(in.getItem(in.readUnsignedShort(position)));
  }

  String className() {
    return classAt(in.header + 2);
  }

  String methodName(int method) {
    return at(in.methodStart(method) + 2);
  }

  String methodDescriptor(int method) {
    return at(in.methodStart(method) + 4);
  }
}
