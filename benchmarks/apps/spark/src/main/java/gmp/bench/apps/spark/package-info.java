/** Spark SQL in local mode. */
@NullMarked
package gmp.bench.apps.spark;

import org.jspecify.annotations.NullMarked;
