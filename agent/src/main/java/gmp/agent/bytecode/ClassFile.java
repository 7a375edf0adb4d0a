package gmp.agent.bytecode;

import org.objectweb.asm.ClassReader;

/**
 * A class file whose methods can be reached without visiting them, which costs a fraction as much.
 * A position is an offset in the file.
 */
public class ClassFile extends ClassReader {
  private static final int MAGIC = 0xcafebabe;

  /** A member's flags, name and descriptor precede its attributes. */
  private static final int MEMBER_HEADER_BYTES = 6;

  public final byte[] file;

  /** Room for {@link ClassReader}'s methods that read text. */
  public final char[] buffer = new char[getMaxStringLength()];

  /** Where each method begins, and where the last one ends. */
  private final int[] methodStarts;

  /**
   * Finds the methods.
   *
   * @throws IllegalArgumentException if the file is damaged
   */
  public ClassFile(byte[] classFile) {
    super(classFile);
    file = classFile;
    if (readInt(0) != MAGIC) {
      throw new IllegalArgumentException("not a class file");
    }
    int[] fieldStarts = members(header + 8 + 2 * readUnsignedShort(header + 6));
    methodStarts = members(fieldStarts[fieldStarts.length - 1]);
    var unusedEnd = afterAttributes(methodStart(methodCount()));
  }

  /**
   * Methods are numbered from zero in the file's order, which is also the order of ASM's visits.
   */
  public final int methodCount() {
    return methodStarts.length - 1;
  }

  /** Where a method begins, or for {@link #methodCount} where the last one ends. */
  public final int methodStart(int method) {
    return methodStarts[method];
  }

  public final int methodAccess(int method) {
    return readUnsignedShort(methodStarts[method]);
  }

  public final String methodName(int method) {
    return readUTF8(methodStarts[method] + 2, buffer);
  }

  public final String methodDescriptor(int method) {
    return readUTF8(methodStarts[method] + 4, buffer);
  }

  /** The position of a method's count of attributes, which the attributes follow. */
  public final int methodAttributes(int method) {
    return methodStarts[method] + MEMBER_HEADER_BYTES;
  }

  /** Where the attribute at a position ends. */
  public final int afterAttribute(int position) {
    int length = readInt(position + 2);
    if (length < 0 || length > file.length - position - 6) {
      throw new IllegalArgumentException("truncated attribute");
    }
    return position + 6 + length;
  }

  private int[] members(int countAt) {
    int[] starts = new int[readUnsignedShort(countAt) + 1];
    starts[0] = countAt + 2;
    for (int i = 1; i < starts.length; i++) {
      starts[i] = afterAttributes(starts[i - 1] + MEMBER_HEADER_BYTES);
    }
    return starts;
  }

  private int afterAttributes(int countAt) {
    int position = countAt + 2;
    for (int left = readUnsignedShort(countAt); left > 0; left--) {
      position = afterAttribute(position);
    }
    return position;
  }
}
