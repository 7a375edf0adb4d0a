package gmp.agent.advice;

import gmp.agent.jdk.Internals;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.UndeclaredThrowableException;

/** A pool's figures and levers. They are those of its base class, whatever a subclass overrides. */
abstract class Pool {
  private final Object pool;
  private final Class<?> base;

  Pool(Object pool) {
    this.pool = pool;
    this.base = PoolKind.baseOf(pool);
  }

  static Pool of(Crew crew) throws ReflectiveOperationException {
    return crew.kind == PoolKind.JETTY ? new JettyPool(crew.pool) : new ExecutorPool(crew.pool);
  }

  /** The workers that it has now. */
  abstract int size();

  /** The most workers that it would have by itself. */
  abstract int ownSize();

  /** The workers that it would keep with nothing to do. */
  abstract int coreSize();

  /** The workers that have no task. */
  abstract int idle();

  /** The tasks that could start now if they had a worker. */
  abstract int backlog();

  /** Starts up to this many workers. Only the crew's recruiter calls this. */
  abstract void addWorkers(int count);

  /** Has at least this many idle workers look at the pool's size again. */
  abstract void rouse(int count);

  final MethodHandle method(String name, Class<?> result, Class<?>... parameters)
      throws ReflectiveOperationException {
    MethodType type = MethodType.methodType(result, parameters);
    return Internals.trusted().findSpecial(base, name, type, base).bindTo(pool);
  }

  final MethodHandle field(String name, Class<?> type) throws ReflectiveOperationException {
    return Internals.trusted().findGetter(base, name, type).bindTo(pool);
  }

  /** Calls a handle that has no parameters. */
  static Object call(MethodHandle handle) {
    try {
      return handle.invoke();
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable checked) {
      throw new UndeclaredThrowableException(checked);
    }
  }
}
