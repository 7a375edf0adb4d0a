package gmp.agent.bytecode.rewrite;

import static java.nio.charset.StandardCharsets.US_ASCII;

import gmp.agent.jdk.internal.vm.annotation.DontInline;

/**
 * Puts the planned calls of the bridge into a class, copying all else as it is. A quarter of a
 * program's classes pass here. ASM would decode each instruction and constant, and compiling its
 * reader would keep the JIT from the program's own code for seconds.
 */
final class ClassSplicer {
  private static final int POOL_SIZE_POSITION = 8;
  private static final int MAX_POOL_SIZE = 65_535;
  private static final int BRIDGE_METHODS = BridgeMethod.values().length;

  private static final int METHODREF_TAG = 10;
  private static final int CLASS_TAG = 7;
  private static final int NAME_AND_TYPE_TAG = 12;

  private final Bytes newConstants = new Bytes(128);
  private int poolSize;

  // Indexes in the constant pool; zero until they are needed.
  private int bridge;
  private final int[] bridgeMethods = new int[BRIDGE_METHODS];

  private ClassSplicer(ClassScan scan) {
    poolSize = scan.getItemCount();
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

    Bytes out = new Bytes(scan.header + newConstants.size() + members.size());
    out.copy(scan.file, 0, scan.header);
    out.patchShort(POOL_SIZE_POSITION, poolSize);
    out.copy(newConstants);
    out.copy(members);
    return out.toArray();
  }

  /** The index of a constant that names the method. */
  @DontInline
  int constantFor(BridgeMethod callee) {
    if (bridge == 0) {
      int name = text(BridgeCalls.BRIDGE);
      bridge = beginConstant(CLASS_TAG);
      newConstants.putShort(name);
    }
    if (bridgeMethods[callee.ordinal()] == 0) {
      int nameAndType = pair(NAME_AND_TYPE_TAG, text(callee.method), text(callee.descriptor));
      bridgeMethods[callee.ordinal()] = pair(METHODREF_TAG, bridge, nameAndType);
    }
    return bridgeMethods[callee.ordinal()];
  }

  private int text(String ascii) {
    int index = beginConstant(ClassScan.UTF8_TAG);
    newConstants.putShort(ascii.length());
    newConstants.copy(ascii.getBytes(US_ASCII), 0, ascii.length());
    return index;
  }

  private int pair(int tag, int first, int second) {
    int index = beginConstant(tag);
    newConstants.putShort(first);
    newConstants.putShort(second);
    return index;
  }

  private int beginConstant(int tag) {
    Code.require(poolSize < MAX_POOL_SIZE, "the constant pool is full");
    newConstants.putByte(tag);
    return poolSize++;
  }
}
