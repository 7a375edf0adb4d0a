/** The application in the Spring Boot fat jar. */
@NullMarked
package gmp.compatibility.boot;

import org.jspecify.annotations.NullMarked;
