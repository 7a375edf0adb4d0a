package gmp.explore.control;

import gmp.explore.jdk.Internals;
import gmp.explore.jdk.StaticField;
import java.io.InputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.TimeZone;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The JDK's static state that programs commonly change or depend on, fresh for each schedule. */
final class JdkState {
  /** It is beyond the ids of the JVM's own threads. */
  private static final long FIRST_THREAD_ID = 1000;

  private static final String CONCURRENT = "java.util.concurrent.";
  private static final StaticField COMMON_POOL = StaticField.of(ForkJoinPool.class, "common");
  private static final List<StaticField> COUNTERS =
      List.of(
          StaticField.of("java.lang.Thread$ThreadNumbering", "next"),
          StaticField.of(ForkJoinPool.class, "poolIds"));
  private static final List<AtomicInteger> NUMBERINGS =
      List.of(
          (AtomicInteger) value(CONCURRENT + "Executors$DefaultThreadFactory", "poolNumber"),
          (AtomicInteger) value(CONCURRENT + "ThreadLocalRandom", "probeGenerator"),
          (AtomicInteger) value("java.util.Timer", "nextSerialNumber"));
  private static final List<AtomicLong> SEEDERS =
      List.of(
          (AtomicLong) value(CONCURRENT + "ThreadLocalRandom", "seeder"),
          (AtomicLong) value("java.util.SplittableRandom", "defaultGen"),
          (AtomicLong) value("jdk.internal.random.L32X64MixRandom", "defaultGen"));
  private static final List<Random> GENERATORS =
      List.of(
          (Random) value("java.lang.Math$RandomNumberGeneratorHolder", "randomNumberGenerator"),
          (Random)
              value("java.lang.StrictMath$RandomNumberGeneratorHolder", "randomNumberGenerator"));
  private static final StaticField SHUFFLER = StaticField.of("java.util.Collections", "r");
  private static final StaticField TIME_ZONE = StaticField.of(TimeZone.class, "defaultTimeZone");
  private static final Properties PROPERTIES = System.getProperties();
  private static final Map<Object, Object> FIRST_PROPERTIES = new HashMap<>(PROPERTIES);
  private static final Locale LOCALE = Locale.getDefault();
  private static final Locale FORMAT_LOCALE = Locale.getDefault(Locale.Category.FORMAT);
  private static final MethodHandle NEW_COMMON_POOL = commonPoolConstructor();

  private static @Nullable Object firstTimeZone;

  private Mixer random = new Mixer(0);
  private long nextThreadId = FIRST_THREAD_ID;
  private @Nullable ForkJoinPool commonPool;

  private static Object value(String owner, String name) {
    return StaticField.of(owner, name).get();
  }

  private static MethodHandle commonPoolConstructor() {
    try {
      return Internals.LOOKUP.findConstructor(
          ForkJoinPool.class, MethodType.methodType(void.class, byte.class));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this JDK makes its common pool in an unknown way", e);
    }
  }

  /** Undoes what the last schedule did, and returns the thread that is to run {@code main}. */
  Thread reset(int seed, Runnable main) {
    random = new Mixer(seed);
    for (StaticField counter : COUNTERS) {
      counter.setBits(0);
    }
    for (int i = 0; i < NUMBERINGS.size(); i++) {
      NUMBERINGS.get(i).set(i == 0 ? 1 : 0);
    }
    for (AtomicLong seeder : SEEDERS) {
      seeder.set(random.nextLong());
    }
    for (Random generator : GENERATORS) {
      generator.setSeed(random.nextLong());
    }
    SHUFFLER.set(null);
    resetSettings();
    Thread.setDefaultUncaughtExceptionHandler(null);
    System.setIn(InputStream.nullInputStream());
    return newThread("main", main);
  }

  private static void resetSettings() {
    System.setProperties(PROPERTIES);
    if (!FIRST_PROPERTIES.equals(PROPERTIES)) {
      PROPERTIES.clear();
      PROPERTIES.putAll(FIRST_PROPERTIES);
    }
    if (!Locale.getDefault().equals(LOCALE)) {
      Locale.setDefault(LOCALE);
    }
    Locale.setDefault(Locale.Category.FORMAT, FORMAT_LOCALE);
    if (firstTimeZone == null) {
      firstTimeZone = TimeZone.getDefault();
    }
    TIME_ZONE.set(firstTimeZone);
  }

  /** A thread that the JVM would make. */
  Thread newThread(String name, Runnable task) {
    return ThreadHooks.newThread(this, name, task);
  }

  long nextThreadId() {
    return nextThreadId++;
  }

  Mixer random() {
    return random;
  }

  ForkJoinPool commonPool() {
    if (commonPool == null) {
      StepHooks.seal();
      try {
        commonPool = (ForkJoinPool) NEW_COMMON_POOL.invokeExact((byte) 0);
      } catch (Throwable e) {
        throw Internals.rethrow(e);
      } finally {
        StepHooks.unseal();
      }
    }
    return commonPool;
  }

  static ForkJoinPool realCommonPool() {
    return (ForkJoinPool) COMMON_POOL.get();
  }
}
