package gmp.agent.advice;

import gmp.agent.base.Log;
import gmp.agent.bridge.GmpBridge;
import gmp.agent.bytecode.buddy.Feature;
import gmp.agent.bytecode.rewrite.AppTransformer;
import gmp.agent.jdk.ExitHooks;
import gmp.agent.options.MethodGlob;
import gmp.agent.options.Options;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.matcher.ElementMatcher;
import org.jspecify.annotations.Nullable;

/** {@code blocking=CLASS#METHOD}: each matching method counts as a system call. */
public final class BlockingMethods implements Feature, Rule {
  private final OffLimits offLimits = new OffLimits();

  /** Filled before any class is offered. */
  private final List<BlockingPattern> patterns = new ArrayList<>();

  @Override
  public void install(Options options, Instrumentation instrumentation) {
    List<String> seen = new ArrayList<>();
    for (MethodGlob glob : options.blocking()) {
      if (!seen.contains(glob.toString())) {
        seen.add(glob.toString());
        patterns.add(new BlockingPattern(glob));
      }
    }
    Weaver.install(this, instrumentation);
    ExitHooks.add(() -> patterns.forEach(BlockingPattern::reportIfUnused));
  }

  @Override
  public boolean covers(@Nullable ClassLoader loader, String className) {
    boolean covered = false;
    for (BlockingPattern pattern : patterns) {
      if (pattern.glob.matchesClass(className)) {
        covered = !offLimits.includes(className);
        if (covered) {
          pattern.foundClass(className);
        } else {
          pattern.foundOffLimits(className);
        }
      }
    }
    return covered;
  }

  @Override
  public boolean mayChange(String className, String methodName) {
    for (BlockingPattern pattern : patterns) {
      if (pattern.matches(className, methodName)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public ElementMatcher<? super MethodDescription> methods() {
    return this::wraps;
  }

  private boolean wraps(MethodDescription method) {
    String className = method.getDeclaringType().asErasure().getName();
    String name = method.getInternalName();
    // A native method that the rewriter has renamed is matched through its wrapper.
    if (!method.isMethod() || name.startsWith(AppTransformer.NATIVE_PREFIX)) {
      return false;
    }
    boolean wraps = false;
    for (BlockingPattern pattern : patterns) {
      if (!pattern.matches(className, name)) {
        continue;
      }
      if (method.isAbstract()) {
        pattern.foundAbstract(className + "#" + name);
      } else if (method.isNative()) {
        pattern.foundNative(className + "#" + name);
      } else {
        pattern.foundMethod(className + "#" + name);
        wraps = true;
      }
    }
    return wraps;
  }

  @Override
  public Advice change() {
    return Advice.to(SystemCall.class);
  }

  @Override
  public boolean changesLoadedClasses() {
    return true;
  }

  @Override
  public void failed(String className, Throwable why) {
    Log.warn("blocking skips " + className + ", which cannot be changed: " + why);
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
