package gmp.agent.jdk.jfr;

import gmp.agent.jdk.Accessor;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.util.ArrayList;
import java.util.List;
import jdk.jfr.ValueDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * Does for JDK 21 what {@link RemoveFields} does later, for an event whose own fields are threads.
 * There an event's {@code commit} always writes a duration and a stack, so this writes in its
 * place.
 */
public final class InstantWriter {
  /** {@code jdk.jfr.internal.JVM}. */
  public interface Vm {
    Object getJVM();

    Object getConfiguration(Object vm, Class<?> eventClass);

    long counterTime();

    @Nullable Object getEventWriter();

    Object newEventWriter();
  }

  /** {@code jdk.jfr.internal.event.EventConfiguration}. */
  public interface Configurations {
    Object getPlatformEventType(Object configuration);

    long getId(Object configuration);
  }

  /** {@code jdk.jfr.internal.Type}. */
  public interface Types {
    List<ValueDescriptor> getFields(Object type);
  }

  /** {@code jdk.jfr.internal.event.EventWriter}. */
  public interface Writers {
    boolean beginEvent(Object writer, Object configuration, long typeId);

    void putLong(Object writer, long value);

    void putEventThread(Object writer);

    void putStackTrace(Object writer);

    void putThread(Object writer, Thread thread);

    boolean endEvent(Object writer);

    void reset(Object writer);
  }

  private static final Class<?> TYPE = Internals.type("jdk.jfr.internal.Type");
  private static final Types TYPES = Accessor.bind(Types.class, TYPE);
  private static final Vm VM = Accessor.bind(Vm.class, Internals.type("jdk.jfr.internal.JVM"));
  private static final Configurations CONFIGURATIONS =
      Accessor.bind(
          Configurations.class, Internals.type("jdk.jfr.internal.event.EventConfiguration"));
  private static final Writers WRITERS =
      Accessor.bind(Writers.class, Internals.type("jdk.jfr.internal.event.EventWriter"));

  private final Object configuration;
  private final boolean hasStack;

  /** Changes a registered event's type. Register it again, and never call its {@code commit}. */
  public InstantWriter(Class<?> eventClass, boolean hasStack) {
    this.configuration = VM.getConfiguration(VM.getJVM(), eventClass);
    this.hasStack = hasStack;
    Object type = CONFIGURATIONS.getPlatformEventType(configuration);
    List<ValueDescriptor> kept = new ArrayList<>();
    for (ValueDescriptor field : TYPES.getFields(type)) {
      String name = field.getName();
      if (!name.equals("duration") && (hasStack || !name.equals("stackTrace"))) {
        kept.add(field);
      }
    }
    try {
      Internals.trusted().findVarHandle(TYPE, "fields", List.class).set(type, List.copyOf(kept));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the fields of a JFR type", e);
    }
  }

  /** Records an event of the calling thread's, with these values for its own fields. */
  @Hidden
  public void write(Thread... threads) {
    long now = VM.counterTime();
    Object existing = VM.getEventWriter();
    Object writer = existing != null ? existing : VM.newEventWriter();
    boolean whole = false;
    try {
      // The writer asks for a second attempt when its buffer has moved.
      while (!whole
          && WRITERS.beginEvent(writer, configuration, CONFIGURATIONS.getId(configuration))) {
        WRITERS.putLong(writer, now);
        WRITERS.putEventThread(writer);
        if (hasStack) {
          WRITERS.putStackTrace(writer);
        }
        for (Thread thread : threads) {
          WRITERS.putThread(writer, thread);
        }
        whole = WRITERS.endEvent(writer);
      }
    } finally {
      if (!whole) {
        WRITERS.reset(writer);
      }
    }
  }
}
