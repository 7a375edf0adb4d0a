package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A method as the scan found it, and what is to be done to it. */
final class MethodScan {
  final int number;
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

  /** Each of those checks' rank among its {@link CheckSite}s, by instruction. */
  byte @Nullable [] loopRanks;

  /** Whether the checks belong to the one site that all classes share. */
  boolean sharesSite;

  /** By instruction; null if no call is replaced. */
  private @Nullable BridgeMethod @Nullable [] replacements;

  MethodScan(int number, int access, String name, String descriptor, @Nullable Code code) {
    this.number = number;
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

  /** The number of the site for the check before an instruction. */
  int loopSite(String className, int instruction) {
    return site(className, loopRanks == null ? 0 : loopRanks[instruction]);
  }

  int site(String className, int rank) {
    return sharesSite ? CheckSite.registerShared() : CheckSite.register(className, name, rank);
  }

  /** Without that of a {@code main}, which comes before it. */
  int splicedPrologueLength() {
    return (runPrologue ? BridgeCalls.CALL_LENGTH : 0)
        + (prologueCheck ? BridgeCalls.CHECK_LENGTH : 0);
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
