package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A method as the scan found it, and what is to be done to it. */
final class MethodScan {
  final int access;
  final String name;
  final String descriptor;
  final @Nullable Code code;

  boolean wrapNative;
  boolean mainPrologue;
  boolean runPrologue;
  boolean prologueCheck;

  /** The instructions that a check is to precede. */
  final BitSet loopChecks = new BitSet(0);

  /** By instruction; null if no call is replaced. */
  private @Nullable BridgeMethod @Nullable [] replacements;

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

  /** Has an instruction, which is a virtual call, call the bridge instead. */
  void replaceCall(Code code, int instruction, BridgeMethod callee) {
    if (replacements == null) {
      replacements = new BridgeMethod[code.count];
    }
    replacements[instruction] = callee;
  }

  boolean replacesCalls() {
    return replacements != null;
  }

  @Nullable BridgeMethod replacementAt(int instruction) {
    return replacements == null ? null : replacements[instruction];
  }

  /** Without that of a {@code main}, which comes before it. */
  int splicedPrologueLength() {
    return ((runPrologue ? 1 : 0) + (prologueCheck ? 1 : 0)) * BridgeCalls.CHECK_LENGTH;
  }

  /** Whether the code is to change. */
  boolean needsSplicing() {
    return code != null
        && (prologueCheck
            || runPrologue
            || mainPrologue
            || replacesCalls()
            || !loopChecks.isEmpty());
  }
}
