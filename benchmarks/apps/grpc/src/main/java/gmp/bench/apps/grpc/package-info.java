/** A gRPC server and its blocking clients, over TLS and native epoll. */
@NullMarked
package gmp.bench.apps.grpc;

import org.jspecify.annotations.NullMarked;
