package gmp.agent.engine.parks;

import static gmp.agent.bytecode.patch.Edit.atReturn;
import static gmp.agent.bytecode.patch.Edit.divert;

import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.Reflection;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Method;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/**
 * The program's own use of the internal {@code Unsafe.park} and {@code unpark}. They must stay
 * native, since OS threads have no other way to park, so each way of calling them is led to the
 * bridge instead: calls by the rewriter, and handles and reflection here.
 */
public final class DirectParks {
  private static final Class<?> UNSAFE = Internals.type("jdk.internal.misc.Unsafe");

  /** Named, since the bridge is a layer above. */
  private static final Class<?> BRIDGE = Internals.type("java.lang.GmpBridge");

  private DirectParks() {}

  static void addTo(PatchTable table) {
    if (!isGranted()) {
      return; // These rows would slow every program's start.
    }
    Hooks hooks = new Hooks(DirectParks.class);
    table.add(
        "java/lang/invoke/DirectMethodHandle",
        atReturn("make(B", hooks.named("handleMade")).optional());
    if (Release.NATIVE_METHOD_ACCESSOR != null) {
      table.add(
          Release.NATIVE_METHOD_ACCESSOR,
          divert("invoke(", hooks.named("reflectsPark"), hooks.named("invokeBridge")).optional());
    }
  }

  /** Whether the command line, or the manifest that it names, gives the program the package. */
  private static boolean isGranted() {
    String name = UNSAFE.getPackageName();
    for (String argument : Internals.jvmArguments()) {
      if (argument.contains(name)) {
        return true;
      }
    }
    String path = System.getProperty("java.class.path", "");
    if (path.isEmpty() || !System.getProperty("sun.java.command", "").startsWith(path)) {
      return false;
    }
    try (JarFile jar = new JarFile(path, false)) {
      Manifest manifest = jar.getManifest();
      Attributes main = manifest == null ? new Attributes() : manifest.getMainAttributes();
      return String.valueOf(main.getValue("Add-Exports")).contains(name)
          || String.valueOf(main.getValue("Add-Opens")).contains(name);
    } catch (IOException notAJar) {
      return false;
    }
  }

  /** The replacement is direct too, and has the same type, as a method reference requires. */
  public static MethodHandle handleMade(MethodHandle made, byte kind, Class<?> owner, Object member)
      throws ReflectiveOperationException {
    if (owner != UNSAFE) {
      return made;
    }
    String text = member.toString();
    String name = text.contains(".park(") ? "park" : text.contains(".unpark(") ? "unpark" : null;
    return name == null ? made : Internals.trusted().findStatic(BRIDGE, name, made.type());
  }

  /** Whether a reflective call is of either method. */
  public static boolean reflectsPark(Object accessor, @Nullable Object receiver) {
    if (!UNSAFE.isInstance(receiver)) {
      return false;
    }
    String name = Reflection.methodOf(accessor).getName();
    return name.equals("park") || name.equals("unpark");
  }

  /** Instead of that call. */
  @Hidden
  public static @Nullable Object invokeBridge(
      Object accessor, Object receiver, Object @Nullable [] arguments)
      throws ReflectiveOperationException {
    Method standIn =
        Reflection.methodOf(accessor).getName().equals("park")
            ? BRIDGE.getMethod("park", UNSAFE, boolean.class, long.class)
            : BRIDGE.getMethod("unpark", UNSAFE, Object.class);
    Object[] all = new Object[arguments == null ? 1 : arguments.length + 1];
    all[0] = receiver;
    if (arguments != null) {
      System.arraycopy(arguments, 0, all, 1, arguments.length);
    }
    return standIn.invoke(null, all);
  }
}
