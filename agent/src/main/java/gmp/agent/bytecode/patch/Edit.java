package gmp.agent.bytecode.patch;

import gmp.agent.base.Log;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.UnsupportedJdk;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One row of a patch table.
 *
 * <p>A method is given as its name, or as its name and the start of its descriptor, such as {@code
 * unpark()}. A call is given the same way, after its owner's simple name and a dot, such as {@code
 * Unsafe.park}. A hook that stands for a method takes that method's receiver and arguments, or as
 * many of them as it wants.
 *
 * <p>A row is for every release and system, unless {@link #since}, {@link #until} or {@link #when}
 * says otherwise. Where it is for this JDK it must find its place, or else the engine does not
 * start.
 */
public final class Edit {
  static final int ON_FULL_HEAP = -3;
  static final int IMPLEMENT = -2;
  static final int AT_ENTRY = -1;
  static final int DIVERT = 0;
  static final int AT_RETURN = 1;
  static final int REPLACE_NATIVE = 2;
  static final int REDIRECT = 3;
  static final int BEFORE_CALL = 4;
  static final int WRAP_CALL = 5;
  static final int WRAP_NATIVE_CALLS = 6;
  static final int EXPECT_CALL = 7;

  final int kind;
  final Hook hook;
  final Hook second;
  @Nullable String method;
  String callOwner = "";
  String call = "";
  Set<String> excepted = Set.of();
  boolean required = true;
  boolean isForThisJdk = true;

  /** False for a row that is tried on many classes, most of which lack its place. */
  boolean expected = true;

  private Edit(int kind, @Nullable String method, Hook hook, Hook second) {
    this.kind = kind;
    this.method = method;
    this.hook = hook;
    this.second = second;
  }

  /** The method begins with {@code if (test(...)) return instead(...);}. */
  public static Edit divert(String method, Hook test, Hook instead) {
    return new Edit(DIVERT, method, test, instead);
  }

  /** The method begins with a call of the hook. */
  public static Edit atEntry(String method, Hook hook) {
    return new Edit(AT_ENTRY, method, hook, hook);
  }

  /** A static method, native or not, becomes {@code return hook(arguments);}. */
  public static Edit implement(String method, Hook hook) {
    return new Edit(IMPLEMENT, method, hook, hook);
  }

  /** A void method gives the hook any {@code OutOfMemoryError} that ends it, and then returns. */
  public static Edit onFullHeap(String method, Hook hook) {
    return new Edit(ON_FULL_HEAP, method, hook, hook);
  }

  /** Each return calls the hook. If there is a result, the hook takes it first and replaces it. */
  public static Edit atReturn(String method, Hook hook) {
    return new Edit(AT_RETURN, method, hook, hook);
  }

  /**
   * A static native method without arguments becomes {@code return hook(source());}, where {@code
   * source} is another such method of its class. HotSpot lets a retransformation drop the modifier.
   */
  public static Edit replaceNative(String method, String source, Hook hook) {
    Edit edit = new Edit(REPLACE_NATIVE, method, hook, hook);
    edit.call = source;
    return edit;
  }

  /**
   * The hook is called instead. With one parameter to spare, it also gets the caller's {@code
   * this}.
   */
  public static Edit redirect(String call, Hook hook) {
    return new Edit(REDIRECT, null, hook, hook).calling(call);
  }

  /** The hook is called first, with the calling method's receiver and arguments. */
  public static Edit beforeCall(String call, Hook hook) {
    return new Edit(BEFORE_CALL, null, hook, hook).calling(call);
  }

  /**
   * The call is put between two hooks. If it throws, {@code exit} runs as the exception leaves the
   * calling method, so it must tolerate being called late, or out of turn.
   */
  public static Edit wrap(String call, Hook enter, Hook exit) {
    return new Edit(WRAP_CALL, null, enter, exit).calling(call);
  }

  /** As {@link #wrap}, for the class's calls of its own native methods, except those named. */
  public static Edit wrapNatives(Hook enter, Hook exit, String... except) {
    Edit edit = new Edit(WRAP_NATIVE_CALLS, null, enter, exit);
    edit.excepted = Set.of(except);
    return edit;
  }

  /** Changes nothing, but the class must make this call. */
  public static Edit expect(String call) {
    return new Edit(EXPECT_CALL, null, Hook.NONE, Hook.NONE).calling(call);
  }

  /** Limits an edit of calls to those made by one method. */
  public Edit in(String caller) {
    method = caller;
    return this;
  }

  /** The row is for this release and later ones. */
  public Edit since(int release) {
    return when(Release.FEATURE >= release);
  }

  /** The row is for this release and earlier ones. */
  public Edit until(int release) {
    return when(Release.FEATURE <= release);
  }

  /** The row is for the JDKs of which this is true: a fact from {@link Release}, or the system. */
  public Edit when(boolean trueOfThisJdk) {
    isForThisJdk &= trueOfThisJdk;
    return this;
  }

  /**
   * The program is still correct without this row, so a miss is reported and stops nothing. It is
   * not for a place that some releases lack.
   */
  public Edit optional() {
    required = false;
    return this;
  }

  private Edit calling(String qualified) {
    int dot = qualified.indexOf('.');
    callOwner = "/" + qualified.substring(0, dot);
    call = qualified.substring(dot + 1);
    return this;
  }

  /** Whether the edit is of the calls that a method makes, rather than of the method. */
  boolean isOfCalls() {
    return kind >= REDIRECT;
  }

  boolean appliesIn(String name, String descriptor) {
    return method == null || matches(method, name, descriptor);
  }

  boolean appliesToCall(String owner, String name, String descriptor) {
    return matches(call, name, descriptor) && owner.endsWith(callOwner);
  }

  /** Says that a class lacks this row's place, in words that can follow "this JDK has". */
  String missIn(String className) {
    String caller = isOfCalls() && method != null ? "." + method : "";
    return "no " + place() + " in " + className.replace('/', '.') + caller;
  }

  /** Called when a class that is being patched lacks this row's place. */
  void missed(String className) {
    if (required) {
      throw new UnsupportedJdk(missIn(className));
    } else if (expected) {
      Log.detail("this JDK has " + missIn(className) + ", which gmp can do without");
    }
  }

  private String place() {
    if (kind == WRAP_NATIVE_CALLS) {
      return "native methods";
    }
    return callOwner.isEmpty()
        ? "method " + method
        : "call of " + callOwner.substring(1) + "." + call;
  }

  private static boolean matches(String pattern, String name, String descriptor) {
    return pattern.startsWith(name)
        && descriptor.regionMatches(0, pattern, name.length(), pattern.length() - name.length());
  }
}
