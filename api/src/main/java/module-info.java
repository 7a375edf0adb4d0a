/** Goroutines, channels and control of gmp's scheduler. */
module gmp {
  requires static org.jspecify;

  exports gmp;
}
