package gmp.agent.launch;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Defines the jar's classes in the boot loader. As a function it takes a package's folder, such as
 * {@code gmp/runtime/}, defines that package if need be, and returns its classes.
 */
final class BootDefiner implements Function<String, List<Class<?>>> {
  /**
   * What every run needs after its options. Any other package is defined when the agent asks for
   * it.
   */
  private static final String[] COMMON = {
    "gmp/shaded/asm/",
    "gmp/runtime/",
    "gmp/agent/base/",
    "gmp/agent/engine/",
    "gmp/agent/engine/syscalls/",
    "gmp/agent/launch/boot/",
    "gmp/agent/bridge/",
    "gmp/agent/engine/parks/",
    "gmp/agent/jdk/",
    "gmp/agent/diagnostics/",
    "gmp/agent/bytecode/",
    "gmp/agent/bytecode/patch/",
    "gmp/agent/bytecode/rewrite/",
    "java/lang/"
  };

  /**
   * This package goes in the platform loader. JDK 25 takes an event class of the boot loader's for
   * a replacement of the JVM's event of that name, which OS threads would then no longer make.
   */
  private static final String EVENTS = "gmp/agent/diagnostics/jfr/";

  private static final String DOOR = "gmp.agent.launch.BootDoor";

  private final ZipFile jar;
  private final BiFunction<byte[], @Nullable ClassLoader, Class<?>> door;
  private final Map<String, List<ZipEntry>> undefined = new HashMap<>();
  private final Map<String, List<Class<?>>> defined = new HashMap<>();
  private String lastFolder = "";

  BootDefiner(File file, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    jar = new ZipFile(file);
    String folder = "";
    List<ZipEntry> siblings = listOf(undefined, folder);
    for (Enumeration<? extends ZipEntry> all = jar.entries(); all.hasMoreElements(); ) {
      ZipEntry entry = all.nextElement();
      if (entry.getName().endsWith(".class")) {
        if (!isIn(entry, folder)) {
          folder = folderOf(entry);
          siblings = listOf(undefined, folder);
        }
        siblings.add(entry);
      }
    }
    door = openDoor(instrumentation);
  }

  /** Whether the JVM is making an AOT cache or another archive of its classes. */
  boolean isArchiving() {
    return ((BooleanSupplier) door).getAsBoolean();
  }

  /** The agent's jar, which stays readable even if its file is replaced. */
  ZipFile jar() {
    return jar;
  }

  void defineOptions() {
    defineAll(take("gmp/agent/options/"));
  }

  void defineCommonClasses() {
    List<ZipEntry> entries = new ArrayList<>();
    for (String folder : COMMON) {
      entries.addAll(take(folder));
    }
    defineAll(entries);
  }

  @Override
  public synchronized List<Class<?>> apply(String folder) {
    defineAll(take(folder));
    return defined.getOrDefault(folder, List.of());
  }

  private List<ZipEntry> take(String folder) {
    List<ZipEntry> entries = undefined.remove(folder);
    return entries == null ? List.of() : entries;
  }

  /** The boot loader cannot find a supertype by itself, so a class that lacks one waits a round. */
  private void defineAll(List<ZipEntry> entries) {
    List<ZipEntry> pending = entries;
    while (!pending.isEmpty()) {
      List<ZipEntry> deferred = new ArrayList<>();
      for (ZipEntry entry : pending) {
        try {
          define(entry);
        } catch (NoClassDefFoundError supertypeMissing) {
          deferred.add(entry);
          if (deferred.size() == pending.size()) {
            throw supertypeMissing;
          }
        }
      }
      pending = deferred;
    }
  }

  private void define(ZipEntry entry) {
    ClassLoader loader =
        entry.getName().startsWith(EVENTS) ? ClassLoader.getPlatformClassLoader() : null;
    Class<?> type = door.apply(read(entry), loader);
    if (!isIn(entry, lastFolder)) {
      lastFolder = folderOf(entry);
    }
    listOf(defined, lastFolder).add(type);
  }

  /** A package's classes mostly follow each other, and a new string is slow to hash this early. */
  private static boolean isIn(ZipEntry entry, String folder) {
    String name = entry.getName();
    return name.startsWith(folder) && name.indexOf('/', folder.length()) < 0;
  }

  private static String folderOf(ZipEntry entry) {
    return entry.getName().substring(0, entry.getName().lastIndexOf('/') + 1);
  }

  private static <T> List<T> listOf(Map<String, List<T>> lists, String key) {
    List<T> list = lists.get(key);
    if (list == null) {
      list = new ArrayList<>();
      lists.put(key, list);
    }
    return list;
  }

  private byte[] read(ZipEntry entry) {
    try (InputStream in = jar.getInputStream(entry)) {
      byte[] bytes = new byte[(int) entry.getSize()];
      if (in.readNBytes(bytes, 0, bytes.length) < bytes.length) {
        throw new EOFException(entry.getName());
      }
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The JDK's internals are opened to a loader of our own, so that the program gains no access. */
  @SuppressWarnings("unchecked")
  private BiFunction<byte[], @Nullable ClassLoader, Class<?>> openDoor(
      Instrumentation instrumentation) throws ReflectiveOperationException {
    DoorLoader loader = new DoorLoader();
    instrumentation.redefineModule(
        Object.class.getModule(),
        Set.of(),
        Map.of("jdk.internal.misc", Set.of(loader.getUnnamedModule())),
        Map.of(),
        Set.of(),
        Map.of());
    Class<?> type = loader.define(read(jar.getEntry(DOOR.replace('.', '/') + ".class")));
    return (BiFunction<byte[], @Nullable ClassLoader, Class<?>>)
        type.getConstructor().newInstance();
  }

  private static final class DoorLoader extends ClassLoader {
    DoorLoader() {
      super(null);
    }

    Class<?> define(byte[] bytes) {
      // A security manager trusts it as it does this jar.
      return defineClass(DOOR, bytes, 0, bytes.length, BootDefiner.class.getProtectionDomain());
    }
  }
}
