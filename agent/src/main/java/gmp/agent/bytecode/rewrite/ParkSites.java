package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import org.jspecify.annotations.Nullable;

/** Finds calls of the internal {@code Unsafe.park} and {@code unpark}, which know no G's permit. */
final class ParkSites {
  private static final String UNSAFE = "jdk/internal/misc/Unsafe";

  private ParkSites() {}

  static boolean mayBeIn(ClassScan scan) {
    return scan.mentions(UNSAFE);
  }

  static void mark(ClassScan scan) {
    if (!mayBeIn(scan)) {
      return;
    }
    for (MethodScan method : scan.methods) {
      Code code = method.code;
      for (int i = 0; code != null && i < code.count; i++) {
        if (code.opcode(i) == INVOKEVIRTUAL) {
          BridgeMethod replacement = replacementFor(scan.callee(code, i));
          if (replacement != null) {
            method.replaceCall(code, i, replacement);
          }
        }
      }
    }
  }

  private static @Nullable BridgeMethod replacementFor(ClassScan.Callee callee) {
    if (!callee.owner().equals(UNSAFE)) {
      return null;
    } else if (callee.is("park", "(ZJ)V")) {
      return BridgeMethod.PARK;
    }
    return callee.is("unpark", "(Ljava/lang/Object;)V") ? BridgeMethod.UNPARK : null;
  }
}
