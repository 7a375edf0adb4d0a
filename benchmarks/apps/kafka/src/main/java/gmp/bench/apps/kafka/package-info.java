/** A Kafka broker in KRaft mode, and its producers and consumers. */
@NullMarked
package gmp.bench.apps.kafka;

import org.jspecify.annotations.NullMarked;
