package gmp;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** The part of {@link AgentLink} that only {@link Group} needs, and that older agents lack. */
final class GroupLink {
  private static final MethodHandle NAMED =
      AgentLink.find("namedGroup", methodType(Object.class, String.class));
  private static final MethodHandle CURRENT =
      AgentLink.find("currentGroup", methodType(String.class));
  private static final MethodHandle ENTER =
      AgentLink.find("enterGroup", methodType(Object.class, Object.class));
  private static final MethodHandle EXIT =
      AgentLink.find("exitGroup", methodType(void.class, Object.class));
  private static final MethodHandle GET =
      AgentLink.find("groupFigure", methodType(double.class, Object.class, String.class));
  private static final MethodHandle SET =
      AgentLink.find("tuneGroup", methodType(void.class, Object.class, String.class, double.class));

  private GroupLink() {}

  /** The agent's group of this name. */
  static @Nullable Object named(String name) {
    try {
      return (Object) NAMED.invokeExact(name);
    } catch (Throwable e) {
      throw AgentLink.unchecked(e);
    }
  }

  /** The name of the caller's group; null if the caller is no G. */
  static @Nullable String current() {
    try {
      return (String) CURRENT.invokeExact();
    } catch (Throwable e) {
      throw AgentLink.unchecked(e);
    }
  }

  /** What {@link #exit} takes; null if the caller is no G. */
  static @Nullable Object enter(@Nullable Object group) {
    try {
      return (Object) ENTER.invokeExact(group);
    } catch (Throwable e) {
      throw AgentLink.unchecked(e);
    }
  }

  static void exit(Object entered) {
    try {
      EXIT.invokeExact(entered);
    } catch (Throwable e) {
      throw AgentLink.unchecked(e);
    }
  }

  static double get(@Nullable Object group, String figure) {
    try {
      return (double) GET.invokeExact(group, figure);
    } catch (Throwable e) {
      throw AgentLink.unchecked(e);
    }
  }

  static void set(@Nullable Object group, String setting, double value) {
    try {
      SET.invokeExact(group, setting, value);
    } catch (Throwable e) {
      throw AgentLink.unchecked(e);
    }
  }
}
