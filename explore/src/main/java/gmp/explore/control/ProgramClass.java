package gmp.explore.control;

import gmp.explore.jdk.Internals;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A class's fields, and its initialization in each schedule. The rewriter moves a static
 * initializer into an ordinary method, which runs here under the JVM's rules (JLS 12.4.2) at the
 * class's first use in a schedule.
 */
public final class ProgramClass {
  /** The method that was the static initializer. */
  public static final String INITIALIZER = "gmp$clinit";

  private static final Site INITIALIZE = Site.of(Op.WAIT, "initialize");
  private static final Declaration NOT_REWRITTEN = new Declaration(Map.of(), false, false);
  private static final Map<ClassLoader, Map<String, Declaration>> DECLARED = new WeakHashMap<>();
  private static final ClassValue<ProgramClass> ALL =
      new ClassValue<>() {
        @Override
        protected ProgramClass computeValue(Class<?> type) {
          return new ProgramClass(type);
        }
      };

  /**
   * What the rewriter has read in a class file.
   *
   * @param fields the modifiers of each field, by name
   */
  public record Declaration(
      Map<String, Integer> fields, boolean hasInitializer, boolean hasInstanceCode) {}

  /** A field. One that never changes, or is the JDK's, has no location. */
  record Field(ProgramClass declarer, @Nullable Location location, boolean isVolatile) {}

  private final Class<?> type;
  private final Declaration declaration;
  private final Map<String, Field> fields = new HashMap<>();
  private final List<ProgramClass> initializedFirst = new ArrayList<>();
  private final @Nullable MethodHandle initializer;

  /** The schedule in which the rest holds. */
  private @Nullable Object schedule;

  private @Nullable G initializing;
  private @Nullable Throwable failure;
  private final List<G> waiters = new ArrayList<>();

  private ProgramClass(Class<?> type) {
    this.type = type;
    declaration = declarationOf(type);
    try {
      initializer =
          declaration.hasInitializer
              ? Internals.LOOKUP.findStatic(type, INITIALIZER, MethodType.methodType(void.class))
              : null;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(type.getName(), e);
    }
    if (type.getSuperclass() != null) {
      addIfInitialized(of(type.getSuperclass()));
      addInterfaces(type);
    }
  }

  /** Records a class that is about to be defined. */
  public static synchronized void declare(
      ClassLoader loader, String name, Declaration declaration) {
    DECLARED.computeIfAbsent(loader, any -> new HashMap<>()).put(name, declaration);
  }

  private static synchronized Declaration declarationOf(Class<?> type) {
    return DECLARED
        .getOrDefault(type.getClassLoader(), Map.of())
        .getOrDefault(type.getName(), NOT_REWRITTEN);
  }

  private void addInterfaces(Class<?> subtype) {
    for (Class<?> implemented : subtype.getInterfaces()) {
      addInterfaces(implemented);
      if (of(implemented).declaration.hasInstanceCode) {
        addIfInitialized(of(implemented));
      }
    }
  }

  private void addIfInitialized(ProgramClass supertype) {
    if (supertype.needsInitializing()) {
      initializedFirst.add(supertype);
    }
  }

  private boolean needsInitializing() {
    return initializer != null || !initializedFirst.isEmpty();
  }

  static ProgramClass of(Class<?> type) {
    StepHooks.seal();
    try {
      return ALL.get(type);
    } finally {
      StepHooks.unseal();
    }
  }

  /** The field that a site names, where {@code start} is the site's owner or a subclass of it. */
  static Field fieldOf(Site site, Class<?> start) {
    if (site.link instanceof Field field) {
      return field;
    }
    StepHooks.seal();
    try {
      String ownerName = site.owner.replace('/', '.');
      Class<?> owner = start;
      while (owner != null && !owner.getName().equals(ownerName)) {
        owner = owner.getSuperclass();
      }
      Field found = of(owner == null ? start : owner).find(site.name);
      Field field = found == null ? new Field(of(Object.class), null, false) : found;
      site.link = field;
      return field;
    } finally {
      StepHooks.unseal();
    }
  }

  private @Nullable Field find(String name) {
    Integer modifiers = declaration.fields.get(name);
    if (modifiers != null) {
      Location location = Modifier.isFinal(modifiers) ? null : new Location();
      fields.putIfAbsent(name, new Field(this, location, Modifier.isVolatile(modifiers)));
      return fields.get(name);
    }
    for (Class<?> implemented : type.getInterfaces()) {
      Field field = of(implemented).find(name);
      if (field != null) {
        return field;
      }
    }
    return type.getSuperclass() == null ? null : of(type.getSuperclass()).find(name);
  }

  /** Initializes the class, unless this schedule has. */
  void initialize() {
    G g = G.self();
    if (g == null) {
      // A cleaner or a finalizer makes do with what the latest schedule has left.
      if (schedule == null) {
        schedule = this;
        runInitializers();
      }
    } else if (schedule != g.schedule || initializing != null || failure != null) {
      initialize(g);
    }
  }

  private void initialize(G g) {
    if (schedule != g.schedule) {
      schedule = g.schedule;
      initializing = g;
      failure = null;
      waiters.clear();
      boolean quiet = g.quiet;
      g.quiet = false;
      try {
        if (initializer != null && g.seals == 0) {
          g.schedule.step(g, INITIALIZE, type, true);
        }
        runInitializers();
      } finally {
        g.quiet = quiet;
        initializing = null;
        for (G waiter : waiters) {
          g.schedule.wake(waiter);
        }
      }
      return;
    }
    if (initializing != null && initializing != g) {
      waiters.add(g);
      g.schedule.block(g, Wait.INITIALIZER, INITIALIZE, type, Clock.NEVER);
    }
    if (failure != null) {
      Error error = new NoClassDefFoundError("Could not initialize class " + type.getName());
      error.initCause(failure);
      throw error;
    }
  }

  private void runInitializers() {
    try {
      for (ProgramClass supertype : initializedFirst) {
        supertype.initialize();
      }
      if (initializer != null) {
        initializer.invokeExact();
      }
    } catch (Throwable thrown) {
      failure = thrown;
      throw thrown instanceof Error error ? error : new ExceptionInInitializerError(thrown);
    }
  }
}
