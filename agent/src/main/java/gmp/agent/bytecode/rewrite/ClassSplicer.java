package gmp.agent.bytecode.rewrite;

import gmp.agent.jdk.internal.vm.annotation.DontInline;

/**
 * Puts the planned calls of the bridge into a class, copying all else as it is. A quarter of a
 * program's classes pass here. ASM would decode each instruction and constant, and compiling its
 * reader would keep the JIT from the program's own code for seconds.
 */
final class ClassSplicer {
  private static final int BRIDGE_METHODS = BridgeMethod.values().length;

  private final Constants constants;

  /** Indexes in the constant pool; zero until they are needed. */
  private final int[] bridgeMethods = new int[BRIDGE_METHODS];

  private ClassSplicer(ClassScan scan) {
    constants = new Constants(scan);
  }

  /** The scan's own bytes if no method is marked. */
  static byte[] splice(ClassScan scan) {
    for (MethodScan method : scan.methods) {
      if (method.needsSplicing()) {
        return new ClassSplicer(scan).write(scan);
      }
    }
    return scan.file;
  }

  private byte[] write(ClassScan scan) {
    Bytes members = new Bytes(scan.file.length);
    int copied = scan.header;
    for (MethodScan method : scan.methods) {
      Code code = method.code;
      if (code != null && method.needsSplicing()) {
        members.copy(scan.file, copied, code.attributeStart());
        new CodeSplicer(this, scan, method, code, members).write();
        copied = code.attributeEnd();
      }
    }
    members.copy(scan.file, copied, scan.file.length);

    return constants.followedBy(members);
  }

  /** The index of a constant that names the method. */
  @DontInline
  int constantFor(BridgeMethod callee) {
    if (bridgeMethods[callee.ordinal()] == 0) {
      bridgeMethods[callee.ordinal()] =
          constants.method(BridgeCalls.BRIDGE, callee.method, callee.descriptor);
    }
    return bridgeMethods[callee.ordinal()];
  }
}
