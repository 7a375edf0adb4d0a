package gmp.explore.control;

import static gmp.explore.jdk.Internals.U;

import gmp.explore.jdk.ObjectHeaders;
import gmp.explore.jdk.StaticField;
import org.jspecify.annotations.Nullable;

/** What rewritten code calls to give each schedule fresh static state. */
public final class ClassHooks {
  private static final long NAME = U.objectFieldOffset(Enum.class, "name");
  private static final long ORDINAL = U.objectFieldOffset(Enum.class, "ordinal");

  private ClassHooks() {}

  /** A constructor or a static method of {@code type} is starting. */
  public static void initialize(Class<?> type, int number) {
    Site site = Site.get(number);
    if (site.link == null) {
      site.link = ProgramClass.of(type);
    }
    ((ProgramClass) site.link).initialize();
  }

  /** Reflection is using {@code type} in a way that would initialize it. */
  public static void initialize(@Nullable Class<?> type) {
    if (type != null && type.getClassLoader() != null) {
      ProgramClass.of(type).initialize();
    }
  }

  /** Sets a static field that has to stay final. */
  public static void assign(@Nullable Object value, Class<?> owner, int number) {
    staticField(owner, number).set(value);
  }

  public static void assign(long bits, Class<?> owner, int number) {
    staticField(owner, number).setBits(bits);
  }

  private static StaticField staticField(Class<?> owner, int number) {
    Site site = Site.get(number);
    if (site.link == null) {
      StepHooks.seal();
      try {
        site.link = StaticField.of(owner, site.name);
      } finally {
        StepHooks.unseal();
      }
    }
    return (StaticField) site.link;
  }

  /**
   * The object for an enum's constant, which every schedule constructs anew. It stays the same
   * object, since the JDK keeps constants in annotations, switches and caches.
   */
  public static Object constant(Class<?> type, int number) throws InstantiationException {
    Site site = Site.get(number);
    if (site.link == null) {
      site.link = U.allocateInstance(type);
    }
    return site.link;
  }

  /** Does the work of {@link Enum}'s constructor. */
  public static void nameConstant(Object constant, String name, int ordinal) {
    U.putReference(constant, NAME, name);
    U.putInt(constant, ORDINAL, ordinal);
    ObjectHeaders.setHash(constant, Mixer.mix(name.hashCode()));
  }
}
