package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import gmp.agent.bytecode.ClassFile;
import gmp.agent.jdk.internal.vm.annotation.DontInline;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A class file with its methods laid open, for the rewriter. */
final class ClassScan extends ClassFile {

  static final int UTF8_TAG = 1;

  /** A constant that names a method. That of an {@code invokedynamic} has an empty owner. */
  record Callee(String owner, String name, String descriptor, boolean harmless) {
    boolean is(String method, String type) {
      return name.equals(method) && descriptor.equals(type);
    }
  }

  final String name;
  final int version;

  /** Those that have been laid open, in the class file's order, which is also ASM's. */
  MethodScan[] methods = {};

  final Skim skim;

  private final @Nullable Callee[] callees = new Callee[getItemCount()];
  private final @Nullable String superName = getSuperName();
  private @Nullable Map<String, Integer> methodNumbers;

  ClassScan(byte[] classFile) {
    super(classFile);

    name = getClassName();
    version = readUnsignedShort(6);
    skim = new Skim(this);
  }

  /** Lays every method open, so that each has its number's place in {@link #methods}. */
  ClassScan openAll() {
    BitSet all = new BitSet();
    all.set(0, methodCount());
    return open(all);
  }

  /** Lays open only the methods in which the {@link Skim} has seen a loop or a recursion. */
  ClassScan openSkimmed() {
    BitSet some = (BitSet) skim.mayLoop.clone();
    some.or(skim.branchingRecursions);
    return open(some);
  }

  @DontInline
  private ClassScan open(BitSet numbers) {
    methods = new MethodScan[numbers.cardinality()];
    for (int i = 0, number = -1; i < methods.length; i++) {
      number = numbers.nextSetBit(number + 1);
      int attribute = codeAttribute(number);
      Code code = attribute < 0 ? null : new Code(this, attribute);
      methods[i] =
          new MethodScan(
              number, methodAccess(number), methodName(number), methodDescriptor(number), code);
    }
    return this;
  }

  /** The position of a method's Code attribute, or -1. */
  @DontInline
  int codeAttribute(int method) {
    int position = methodAttributes(method) + 2;
    for (int left = readUnsignedShort(position - 2); left > 0; left--) {
      if (attributeName(position).equals("Code")) {
        return position;
      }
      position = afterAttribute(position);
    }
    return -1;
  }

  @DontInline
  String className(int position) {
    return readClass(position, buffer);
  }

  @DontInline
  String attributeName(int position) {
    return readUTF8(position, buffer);
  }

  /** What the call at an instruction names. */
  @DontInline
  Callee callee(Code code, int instruction) {
    int constant = code.constant(instruction);
    Callee callee = callees[constant];
    if (callee == null) {
      int item = getItem(constant);
      int nameAndType = getItem(readUnsignedShort(item + 2));
      String owner = code.opcode(instruction) == INVOKEDYNAMIC ? "" : className(item);
      String method = readUTF8(nameAndType, buffer);
      String descriptor = readUTF8(nameAndType + 2, buffer);
      boolean harmless = HarmlessCalls.contains(owner, method, descriptor, owner.equals(superName));
      callee = new Callee(owner, method, descriptor, harmless);
      callees[constant] = callee;
    }
    return callee;
  }

  /** The index in {@link #methods} of a method, or -1 if this class declares none such. */
  @DontInline
  int methodNumber(String method, String descriptor) {
    if (methodNumbers == null) {
      methodNumbers = new HashMap<>();
      for (int i = 0; i < methods.length; i++) {
        methodNumbers.put(methods[i].name.concat(methods[i].descriptor), i);
      }
    }
    return methodNumbers.getOrDefault(method.concat(descriptor), -1);
  }

  /** Whether this is the rewriter's own output, perhaps changed since by another agent. */
  boolean callsBridge() {
    if (!mentions(BridgeCalls.BRIDGE)) {
      return false;
    }
    // Tools that copy a constant pool leave unused entries in it, so the code has the last word.
    for (MethodScan method : methods) {
      Code code = method.code;
      for (int i = 0; code != null && i < code.count; i++) {
        if (code.opcode(i) == INVOKESTATIC && callee(code, i).owner().equals(BridgeCalls.BRIDGE)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the constant pool holds this text. */
  @DontInline
  boolean mentions(String ascii) {
    for (int constant = 1; constant < getItemCount(); constant++) {
      int item = getItem(constant); // 0 for the second half of a long or a double.
      if (item > 0
          && readUnsignedShort(item) == ascii.length()
          && readByte(item - 1) == UTF8_TAG
          && isTextAt(item + 2, ascii)) {
        return true;
      }
    }
    return false;
  }

  @DontInline
  private boolean isTextAt(int position, String ascii) {
    int same = 0;
    while (same < ascii.length() && file[position + same] == ascii.charAt(same)) {
      same++;
    }
    return same == ascii.length();
  }
}
