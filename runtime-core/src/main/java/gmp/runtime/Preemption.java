package gmp.runtime;

/** What a G does at a check once sysmon has asked for its P, or has taken it. */
record Preemption(Platform platform, Switcher switcher, Syscalls syscalls) {
  @DontInline
  void answer(M m) {
    m.answers++;
    G g = m.runningG();
    if (g == null || g.declaredSyscalls > 0 || m.stoppedWorld) {
      return;
    }
    try {
      platform.reserveStack();
    } catch (StackOverflowError tooDeep) {
      // The program did not ask for this stack, so it must not fail for want of it.
      return;
    }
    Fiber fiber = g.liveFiber();
    if (!m.hasLoan()) {
      syscalls.exit(m);
    } else {
      switcher.preempt(m, g, fiber);
    }
  }
}
