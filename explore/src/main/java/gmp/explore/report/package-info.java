/** Explains a failed schedule, as text or as a page. */
@NullMarked
package gmp.explore.report;

import org.jspecify.annotations.NullMarked;
