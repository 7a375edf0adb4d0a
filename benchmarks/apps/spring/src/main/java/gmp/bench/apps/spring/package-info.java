/** A Spring Boot service with JPA over PostgreSQL, and its clients. */
@NullMarked
package gmp.bench.apps.spring;

import org.jspecify.annotations.NullMarked;
