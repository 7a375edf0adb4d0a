package gmp.agent.diagnostics.attach;

/**
 * How the commands talk to the agent. Loading an agent would print a warning in the JVM, and JMX
 * would open a port. So a command reads the JVM's <em>agent properties</em>, which the attach
 * listener, never a G, serializes on request, and gmp adds its answer to them.
 *
 * <p>That request has no arguments, and other tools make it too. So gmp always adds a path, and a
 * command says what it wants by making files whose names begin with that path. They are empty as a
 * rule, so that a full disk does not stop them. Answers go only to whoever the JVM has let attach.
 * One version of the commands must work with other versions of the agent: add keys, and change
 * none.
 *
 * <h2>Reports</h2>
 *
 * <p>{@link #PS} and {@link #DUMP} are added whole, for as long as a file of that name exists.
 *
 * <h2>Calls</h2>
 *
 * <p>A call has a name and arguments, and its reply comes in parts, numbered from 1.
 *
 * <ol>
 *   <li>The command makes the file {@code call.ID.NAME.ARGUMENTS}, and keeps it until it is done.
 *       Each argument is URL-encoded and followed by a comma. If they are too long for a name, they
 *       are the file's content instead. It also makes {@link #DOORBELL}, which has the agent look
 *       for new calls.
 *   <li>While the file {@code part.ID.N} exists, the key {@code gmp.part.ID.N} has that part. The
 *       agent keeps the last part, since another tool's request may be the first to get it.
 *   <li>The agent ends a call whose file has gone, or that has not been read for {@link
 *       #LEASE_SECONDS}.
 * </ol>
 */
public final class AttachProtocol {
  /** Begins every key. A report's key ends with its name. */
  public static final String PREFIX = "gmp.";

  /** The key of the path with which every file's name begins, in the JVM's own file system. */
  public static final String REQUEST_PATH = PREFIX + "request";

  /** The key that says why a report could not be made. */
  public static final String FAILURE = PREFIX + "failure";

  /** A key that is there if the agent takes calls. */
  public static final String TAKES_CALLS = PREFIX + "calls";

  public static final String PS = "ps";
  public static final String DUMP = "dump";
  public static final String TOP = "top";
  public static final String PROFILE = "profile";

  public static final String DOORBELL = "calls";
  public static final String CALL = "call.";
  public static final String PART = "part.";

  /** Begins a part that has data, in Base64. */
  public static final String DATA = "+";

  /** The part after the last. */
  public static final String END = ".";

  /** Begins a part that ends the call with a reason. */
  public static final String REFUSED = "!";

  public static final int LEASE_SECONDS = 15;

  private AttachProtocol() {}
}
