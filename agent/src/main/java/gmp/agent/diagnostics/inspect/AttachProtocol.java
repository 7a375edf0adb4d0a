package gmp.agent.diagnostics.inspect;

/**
 * How {@code ps} and {@code dump} talk to the agent. Loading an agent would print a warning in the
 * JVM, and JMX would open a port. So a command reads the JVM's <em>agent properties</em>, which the
 * attach listener, never a G, serializes on request, and gmp adds its answer to them.
 *
 * <p>That request has no arguments, and other tools make it too. So gmp always adds the name of a
 * file, and adds a report only while a file of that name and the report's suffix exists. The file
 * is never opened, and the report goes only to whoever the JVM has let attach. One version of the
 * commands must work with other versions of the agent: add keys, and change none.
 */
public final class AttachProtocol {
  /** Begins every key. A report's key ends with its name. */
  public static final String PREFIX = "gmp.";

  /** The key of the path to which a report's name is appended, in the JVM's own file system. */
  public static final String REQUEST_PATH = PREFIX + "request";

  /** The key that says why a report could not be made. */
  public static final String FAILURE = PREFIX + "failure";

  public static final String PS = "ps";
  public static final String DUMP = "dump";

  private AttachProtocol() {}
}
