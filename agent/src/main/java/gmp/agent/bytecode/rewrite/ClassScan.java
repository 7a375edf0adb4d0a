package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import gmp.agent.bytecode.ClassFile;
import gmp.agent.jdk.internal.vm.annotation.DontInline;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A class file with its methods laid open, for the rewriter. */
final class ClassScan extends ClassFile {

  static final int METHODREF_TAG = 10;

  /** A constant that names a method. That of an {@code invokedynamic} has an empty owner. */
  record Callee(String owner, String name, String descriptor, boolean harmless) {
    boolean is(String method, String type) {
      return name.equals(method) && descriptor.equals(type);
    }
  }

  final String name;
  final int version;

  /** In the class file's order, which is also the order in which ASM visits them. */
  final MethodScan[] methods;

  private final @Nullable Callee[] callees = new Callee[getItemCount()];
  private final @Nullable String superName = getSuperName();
  private @Nullable Map<String, Integer> methodNumbers;

  ClassScan(byte[] classFile) {
    super(classFile);

    name = getClassName();
    version = readUnsignedShort(6);
    methods = new MethodScan[methodCount()];
    for (int i = 0; i < methods.length; i++) {
      methods[i] =
          new MethodScan(
              methodAccess(i), methodName(i), methodDescriptor(i), findCode(methodAttributes(i)));
    }
  }

  private @Nullable Code findCode(int attributes) {
    int position = attributes + 2;
    for (int left = readUnsignedShort(attributes); left > 0; left--) {
      if (attributeName(position).equals("Code")) {
        return new Code(this, position);
      }
      position = afterAttribute(position);
    }
    return null;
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
      String owner = code.opcode(instruction) == INVOKEDYNAMIC ? "" : readClass(item, buffer);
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
    if (!mentionsMethodOf(BridgeCalls.BRIDGE)) {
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

  boolean mentionsMethodOf(String owner) {
    for (int constant = 1; constant < getItemCount(); constant++) {
      int item = getItem(constant); // 0 for the second half of a long or a double.
      if (item > 0
          && readByte(item - 1) == METHODREF_TAG
          && owner.equals(readClass(item, buffer))) {
        return true;
      }
    }
    return false;
  }
}
