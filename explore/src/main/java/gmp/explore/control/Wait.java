package gmp.explore.control;

/** Why a G cannot run. */
public enum Wait {
  MONITOR,
  NOTIFICATION,
  PARK,
  SLEEP,
  SOCKET,
  /** Another G is initializing a class. */
  INITIALIZER
}
