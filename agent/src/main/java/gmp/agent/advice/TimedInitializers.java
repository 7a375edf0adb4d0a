package gmp.agent.advice;

import gmp.agent.base.Log;
import gmp.agent.bridge.GmpBridge;
import gmp.agent.bytecode.buddy.Feature;
import gmp.agent.options.Options;
import java.lang.instrument.Instrumentation;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.matcher.ElementMatcher;
import net.bytebuddy.matcher.ElementMatchers;
import org.jspecify.annotations.Nullable;

/** {@code inittrace=on}: the program's class initializers say when they begin and return. */
public final class TimedInitializers implements Feature, Rule {
  private final ClassLoader platformLoader = ClassLoader.getPlatformClassLoader();

  @Override
  public void install(Options options, Instrumentation instrumentation) {
    Weaver.install(this, instrumentation);
  }

  @Override
  public boolean covers(@Nullable ClassLoader loader, String className) {
    return loader != null && !platformLoader.equals(loader) && !className.startsWith("jdk.");
  }

  @Override
  public boolean mayChange(String className, String methodName) {
    return methodName.equals(MethodDescription.TYPE_INITIALIZER_INTERNAL_NAME);
  }

  @Override
  public ElementMatcher<? super MethodDescription> methods() {
    return ElementMatchers.isTypeInitializer();
  }

  @Override
  public Advice change() {
    return Advice.to(Timing.class);
  }

  @Override
  public boolean changesLoadedClasses() {
    return false;
  }

  @Override
  public void failed(String className, Throwable why) {
    Log.detail("the initializer of " + className + " is not timed: " + why);
  }

  static final class Timing {
    private Timing() {}

    @Advice.OnMethodEnter
    static void enter(@Advice.Origin("#t") String className) {
      GmpBridge.enterInitializer(className);
    }

    @Advice.OnMethodExit
    static void exit(@Advice.Origin("#t") String className) {
      GmpBridge.exitInitializer(className);
    }
  }
}
