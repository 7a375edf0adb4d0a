package gmp.agent.bytecode.patch;

import gmp.agent.bytecode.ClassFile;

/** Rules out most of a class's names by their length, which is far cheaper than decoding them. */
final class NameLengths {
  /** One bit for each length, modulo 64. */
  private long lengths;

  /** Takes a name, which the start of a descriptor may follow. */
  void add(String pattern) {
    int descriptor = pattern.indexOf('(');
    lengths |= 1L << (descriptor < 0 ? pattern.length() : descriptor);
  }

  boolean isEmpty() {
    return lengths == 0;
  }

  /** Takes a position that holds the index of a name. */
  boolean mayHave(ClassFile in, int position) {
    return (lengths >>> in.readUnsignedShort(in.getItem(in.readUnsignedShort(position))) & 1) != 0;
  }
}
