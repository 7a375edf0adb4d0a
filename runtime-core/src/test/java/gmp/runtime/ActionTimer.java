package gmp.runtime;

/** A timer that runs the given action. */
final class ActionTimer extends Timer {
  private final Runnable action;

  ActionTimer(Runnable action) {
    this.action = action;
  }

  @Override
  protected void fire() {
    action.run();
  }
}
