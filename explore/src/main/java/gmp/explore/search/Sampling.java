package gmp.explore.search;

import gmp.explore.control.Mixer;

/** The ways to draw schedules. */
public enum Sampling {
  RANDOM,
  PCT,
  POS,
  /** Half PCT, and a quarter each of the others. */
  MIXED;

  Sampler sampler(Mixer random, History history) {
    return switch (this) {
      case RANDOM -> new RandomWalk(random);
      case PCT -> new Pct(random, history);
      case POS -> new PartialOrder(random);
      case MIXED ->
          (random.below(2) == 0 ? PCT : random.below(2) == 0 ? POS : RANDOM)
              .sampler(random, history);
    };
  }
}
