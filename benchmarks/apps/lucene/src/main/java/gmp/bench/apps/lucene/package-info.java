/** Lucene, indexing and searching at once. */
@NullMarked
package gmp.bench.apps.lucene;

import org.jspecify.annotations.NullMarked;
