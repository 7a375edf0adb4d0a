package gmp.agent.advice;

import gmp.agent.bridge.GmpBridge;
import gmp.agent.options.MethodGlob;
import gmp.agent.options.Options;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.asm.Advice;
import org.jspecify.annotations.Nullable;

/** {@code blocking=CLASS#METHOD}: each matching method counts as a system call. */
public final class BlockingMethods extends NamedMethods {
  public BlockingMethods() {
    super("blocking");
  }

  @Override
  List<MethodPattern> patternsIn(Options options) {
    List<MethodPattern> patterns = new ArrayList<>();
    List<String> seen = new ArrayList<>();
    for (MethodGlob glob : options.blocking()) {
      if (!seen.contains(glob.toString())) {
        seen.add(glob.toString());
        patterns.add(new MethodPattern("blocking", glob));
      }
    }
    return patterns;
  }

  @Override
  public Advice change() {
    return Advice.to(SystemCall.class);
  }

  static final class SystemCall {
    private SystemCall() {}

    @Advice.OnMethodEnter
    static @Nullable Object enter() {
      return GmpBridge.enterBlocking();
    }

    @Advice.OnMethodExit(onThrowable = Throwable.class)
    static void exit(@Advice.Enter @Nullable Object entered) {
      GmpBridge.exitBlocking(entered);
    }
  }
}
