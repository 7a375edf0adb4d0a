package gmp.agent.advice;

import gmp.agent.base.BootPackages;
import gmp.agent.bytecode.ClassFile;
import gmp.agent.bytecode.rewrite.early.EarlyClasses;
import gmp.agent.jdk.Privileged;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.asm.AsmVisitorWrapper;
import org.jspecify.annotations.Nullable;

/** Applies a {@link Rule} to classes as they load. It never changes the agent's own. */
final class Weaver implements ClassFileTransformer {
  private final ClassLoader ownLoader = Weaver.class.getClassLoader();
  private final Rule rule;
  private final AsmVisitorWrapper change;

  private Weaver(Rule rule) {
    this.rule = rule;
    change = new AsmVisitorWrapper.ForDeclaredMethods().invokable(rule.methods(), rule.change());
  }

  /** Follows the rule from now on. */
  static void install(Rule rule, Instrumentation instrumentation) {
    Rehearsal.run(rule.rehearsed());
    Weaver weaver = new Weaver(rule);
    // These are asked about every class, so their own classes must not load in the transformer.
    boolean unused = OffLimits.isAgents("") || weaver.covers(null, "");
    instrumentation.addTransformer(weaver, true);
    if (rule.changesLoadedClasses()) {
      weaver.changeLoadedClasses(instrumentation);
    }
  }

  private void changeLoadedClasses(Instrumentation instrumentation) {
    List<Class<?>> covered = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (instrumentation.isModifiableClass(type)
          && covers(type.getClassLoader(), type.getName())) {
        covered.add(type);
      }
    }
    BootPackages.define("gmp/agent/bytecode/rewrite/early/");
    EarlyClasses.retransform(covered, rule::failed, instrumentation);
  }

  private boolean covers(@Nullable ClassLoader loader, String className) {
    return !ownLoader.equals(loader)
        && rule.covers(loader, className)
        && !OffLimits.isAgents(className);
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String internalName,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (redefined != null && !rule.changesLoadedClasses()) {
      return null;
    }
    String name = "(unnamed)";
    try {
      // A loader need not say what it is defining.
      name =
          (internalName != null ? internalName : new ClassFile(bytes).getClassName())
              .replace('/', '.');
      return covers(loader, name) && hasCandidate(name, bytes) ? weave(name, bytes) : null;
    } catch (RuntimeException | LinkageError | VirtualMachineError | AssertionError e) {
      // The JVM would drop it without a word.
      rule.failed(name, e);
      return null;
    }
  }

  private boolean hasCandidate(String className, byte[] bytes) {
    ClassFile file = new ClassFile(bytes);
    for (int method = 0; method < file.methodCount(); method++) {
      if (rule.mayChange(className, file.methodName(method))) {
        return true;
      }
    }
    return false;
  }

  private byte[] weave(String className, byte[] bytes) {
    return new Privileged<byte[]>() {
      @Override
      public byte[] run() {
        return ClassEditor.apply(change, className, bytes);
      }
    }.call();
  }
}
