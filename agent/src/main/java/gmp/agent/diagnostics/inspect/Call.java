package gmp.agent.diagnostics.inspect;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The agent's work for one command. No two of its methods run at once, and none on a G. */
public interface Call {
  /** A part should be no longer than this, since the heap holds several copies of it. */
  int PART_BYTES = 1 << 18;

  /**
   * The next part of the reply: empty if there is nothing yet, and null at the end. It should not
   * wait, since the JVM answers no other tool meanwhile.
   */
  byte @Nullable [] next() throws IOException, Refusal;

  /** Undoes what the call started. Called once: at its end, if it fails, or if the command goes. */
  default void close() {}

  /** Ends a call. Its message completes a sentence that begins with the process. */
  final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    public Refusal(String message) {
      super(message);
    }
  }
}
