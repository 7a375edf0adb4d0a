package gmp.explore.rewrite;

import java.util.HashMap;
import java.util.Map;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/** Replaces calls of the JVM's native methods, and a few others, with calls of hooks. */
final class Substitutions extends Code {
  private static final String ANY = "";
  private static final String THREAD = "java/lang/Thread";
  private static final String THREADS = CONTROL + "ThreadHooks";
  private static final String SOCKETS = CONTROL + "SocketHooks";
  private static final String CLOCKS = CONTROL + "ClockHooks";
  private static final String IDENTITY = CONTROL + "IdentityHooks";
  private static final String RUNTIME = CONTROL + "RuntimeHooks";
  private static final Map<String, Row> ROWS = new HashMap<>();

  /**
   * @param within the start of the names of the classes whose calls are replaced
   * @param receiver the type by which the hook takes the receiver, if the method has one
   */
  private record Row(String within, String owner, String receiver, String hooks, String hook) {
    String descriptor(String original, boolean isStatic) {
      return isStatic ? original : "(L" + receiver + ";" + original.substring(1);
    }
  }

  static {
    String object = "java/lang/Object";
    for (String parameters : new String[] {"()V", "(J)V", "(JI)V"}) {
      ROWS.put("wait" + parameters, new Row(ANY, ANY, object, MONITORS, "await"));
    }
    ROWS.put("notify()V", new Row(ANY, ANY, object, MONITORS, "notifyOne"));
    ROWS.put("notifyAll()V", new Row(ANY, ANY, object, MONITORS, "notifyEvery"));
    ROWS.put("holdsLock(Ljava/lang/Object;)Z", new Row(ANY, THREAD, THREAD, MONITORS, "holdsLock"));

    String system = "java/lang/System";
    add(ANY, system, "nanoTime()J", CLOCKS, "nanoTime");
    add(ANY, system, "currentTimeMillis()J", CLOCKS, "currentTimeMillis");
    add(ANY, "jdk/internal/misc/VM", "getNanoTimeAdjustment(J)J", CLOCKS, "nanoTimeAdjustment");
    add(ANY, system, "identityHashCode(Ljava/lang/Object;)I", IDENTITY, "hash");
    add(ANY, "java/util/Random", "seedUniquifier()J", IDENTITY, "seed");

    add(ANY, THREAD, "start0()V", THREADS, "start");
    add(ANY, THREAD, "interrupt0()V", THREADS, "interrupt");
    add(ANY, THREAD, "sleepNanos0(J)V", THREADS, "sleep");
    add(ANY, THREAD, "yield0()V", THREADS, "giveWay");
    add(ANY, THREAD, "onSpinWait()V", THREADS, "giveWay");
    add(ANY, THREAD, "getThreads()[Ljava/lang/Thread;", THREADS, "threads");
    add(ANY, THREAD + "$ThreadIdentifiers", "next()J", THREADS, "nextId");
    add(
        THREAD + "Builders",
        "jdk/internal/vm/ContinuationSupport",
        "isSupported()Z",
        THREADS,
        "hasContinuations");
    String unsafe = "jdk/internal/misc/Unsafe";
    ROWS.put("park(ZJ)V", new Row(ANY, unsafe, object, THREADS, "park"));
    ROWS.put("unpark(Ljava/lang/Object;)V", new Row(ANY, unsafe, object, THREADS, "unpark"));
    ROWS.put(
        "currentCarrierThread()Ljava/lang/Thread;",
        new Row(
            "java/util/concurrent/",
            "jdk/internal/access/JavaLangAccess",
            object,
            THREADS,
            "carrier"));
    String queue = "java/lang/ref/ReferenceQueue";
    add(ANY, queue, "remove()Ljava/lang/ref/Reference;", THREADS, "remove");
    add(ANY, queue, "remove(J)Ljava/lang/ref/Reference;", THREADS, "remove");

    String runtime = "java/lang/Runtime";
    add(ANY, runtime, "addShutdownHook(Ljava/lang/Thread;)V", RUNTIME, "addShutdownHook");
    add(ANY, runtime, "removeShutdownHook(Ljava/lang/Thread;)Z", RUNTIME, "removeShutdownHook");

    String nio = "sun/nio/ch/";
    String descriptor = "Ljava/io/FileDescriptor;";
    add(nio, THREAD, "isVirtual()Z", SOCKETS, "isVirtual");
    add(nio + "NioSocketImpl", THREAD, "isInterrupted()Z", SOCKETS, "isInterrupted");
    add(nio, nio + "Poller", "poll(IIJLjava/util/function/BooleanSupplier;)V", SOCKETS, "poll");
    add(nio, nio + "Poller", "pollSelector(IJ)V", SOCKETS, "pollSelector");
    add(nio, nio + "UnixDispatcher", "close0(" + descriptor + ")V", SOCKETS, "close");
    add(
        nio,
        nio + "Net",
        "accept(" + descriptor + descriptor + "[Ljava/net/InetSocketAddress;)I",
        SOCKETS,
        "accept");
  }

  private final Shape shape;

  Substitutions(MethodVisitor next, Shape shape) {
    super(next);
    this.shape = shape;
  }

  private static void add(String within, String owner, String method, String hooks, String hook) {
    ROWS.put(method, new Row(within, owner, owner, hooks, hook));
  }

  private @Nullable Row find(String owner, String name, String descriptor) {
    Row row = ROWS.get(name.concat(descriptor));
    if (row == null || !shape.name.startsWith(row.within)) {
      return null;
    }
    // A subclass of Thread calls its static methods by its own name.
    boolean inherited =
        row.owner.equals(THREAD)
            && owner.equals(shape.name)
            && THREAD.equals(shape.superName)
            && (name.equals("holdsLock") || name.equals("onSpinWait"));
    return row.owner.isEmpty() || row.owner.equals(owner) || inherited ? row : null;
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    Row row = find(owner, name, descriptor);
    // The hook's own call would come back to an override that calls super.
    if (row != null && !(opcode == Opcodes.INVOKESPECIAL && row.hook.equals("remove"))) {
      hook(row.hooks, row.hook, row.descriptor(descriptor, opcode == Opcodes.INVOKESTATIC));
    } else if (owner.equals("sun/nio/ch/Poller") && name.equals("stopPoll")) {
      for (int i = Type.getArgumentCount(descriptor); i > 0; i--) {
        emit(Opcodes.POP);
      }
      hook(SOCKETS, "stopPolling", "()V");
    } else {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }
  }

  /** A method reference, such as {@code System::nanoTime}, is a call too. */
  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    if (bootstrap.getName().equals("metafactory") && arguments[1] instanceof Handle method) {
      Row row = find(method.getOwner(), method.getName(), method.getDesc());
      if (row != null) {
        boolean isStatic = method.getTag() == Opcodes.H_INVOKESTATIC;
        String hook = row.descriptor(method.getDesc(), isStatic);
        Object[] replaced = arguments.clone();
        replaced[1] = new Handle(Opcodes.H_INVOKESTATIC, row.hooks, row.hook, hook, false);
        String captures =
            descriptor.startsWith("()") || isStatic
                ? descriptor
                : "(L" + row.receiver + ";" + descriptor.substring(descriptor.indexOf(')'));
        super.visitInvokeDynamicInsn(name, captures, bootstrap, replaced);
        return;
      }
    }
    super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    if (opcode == Opcodes.GETFIELD && owner.equals(THREAD) && name.equals("eetop")) {
      hook(THREADS, "osThread", "(Ljava/lang/Thread;)J");
    } else if (opcode == Opcodes.GETSTATIC && holdsCommonPool(owner, name)) {
      hook(RUNTIME, "commonPool", "()Ljava/util/concurrent/ForkJoinPool;");
    } else if (opcode == Opcodes.GETSTATIC
        && owner.equals("java/util/ImmutableCollections")
        && (name.equals("SALT32L") || name.equals("REVERSE"))) {
      // Each JVM draws these, and with them the order in which Set.of and Map.of iterate.
      pushZero(descriptor);
    } else {
      super.visitFieldInsn(opcode, owner, name, descriptor);
    }
  }

  /** Each schedule has its own, and an earlier one's would take tasks and never run them. */
  private static boolean holdsCommonPool(String owner, String field) {
    return (owner.startsWith("java/util/concurrent/") || owner.startsWith("jdk/internal/net/http/"))
        && (field.equals("common") || field.equals("ASYNC_POOL"));
  }
}
