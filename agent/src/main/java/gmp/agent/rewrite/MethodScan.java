package gmp.agent.rewrite;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A method as the first pass found it, and what the second pass is to do to it. */
final class MethodScan {
  final int access;
  final String name;
  final String descriptor;
  final @Nullable Code code;

  boolean wrapNative;
  boolean mainPrologue;
  boolean runPrologue;
  boolean timedWaits;
  boolean parks;
  boolean prologueCheck;

  /** The instructions that a check is to precede. */
  final BitSet loopChecks = new BitSet(0);

  MethodScan(int access, String name, String descriptor, @Nullable Code code) {
    this.access = access;
    this.name = name;
    this.descriptor = descriptor;
    this.code = code;
  }

  boolean isAny(int flags) {
    return (access & flags) != 0;
  }

  /** Whether the launcher could start a program here. */
  boolean isMain() {
    return name.equals("main")
        && !isAny(ACC_PRIVATE)
        && (descriptor.equals("([Ljava/lang/String;)V") || descriptor.equals("()V"));
  }

  boolean changes() {
    return wrapNative
        || mainPrologue
        || runPrologue
        || timedWaits
        || parks
        || prologueCheck
        || !loopChecks.isEmpty();
  }
}
