package gmp.bench.apps.grpc;

import com.google.protobuf.Int32Value;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.ServerServiceDefinition;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;

/** A service as protoc would generate it. Its messages are Protobuf's own, to need no compiler. */
final class Inventory {
  static final int PAGE = 10;
  static final MethodDescriptor<Int32Value, Struct> GET = method("Get", MethodType.UNARY);
  static final MethodDescriptor<Int32Value, Struct> LIST =
      method("List", MethodType.SERVER_STREAMING);

  private Inventory() {}

  static ServerServiceDefinition service() {
    return ServerServiceDefinition.builder("Inventory")
        .addMethod(GET, ServerCalls.asyncUnaryCall((id, reply) -> send(id, 1, reply)))
        .addMethod(LIST, ServerCalls.asyncServerStreamingCall((id, reply) -> send(id, PAGE, reply)))
        .build();
  }

  static Struct item(int id) {
    return Struct.newBuilder()
        .putFields("id", Value.newBuilder().setNumberValue(id).build())
        .putFields("name", Value.newBuilder().setStringValue("item " + id).build())
        .putFields("text", Value.newBuilder().setStringValue("word ".repeat(id % 100)).build())
        .putFields("stocked", Value.newBuilder().setBoolValue(id % 3 > 0).build())
        .build();
  }

  private static void send(Int32Value first, int count, StreamObserver<Struct> reply) {
    for (int i = 0; i < count; i++) {
      reply.onNext(item(first.getValue() + i));
    }
    reply.onCompleted();
  }

  private static MethodDescriptor<Int32Value, Struct> method(String name, MethodType type) {
    return MethodDescriptor.newBuilder(
            ProtoUtils.marshaller(Int32Value.getDefaultInstance()),
            ProtoUtils.marshaller(Struct.getDefaultInstance()))
        .setFullMethodName(MethodDescriptor.generateFullMethodName("Inventory", name))
        .setType(type)
        .build();
  }
}
