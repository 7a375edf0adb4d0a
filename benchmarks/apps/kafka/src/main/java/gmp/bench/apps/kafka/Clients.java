package gmp.bench.apps.kafka;

import gmp.bench.load.Load;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.IntegerDeserializer;
import org.apache.kafka.common.serialization.IntegerSerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Producers and consumers with default settings. A unit is ten records, from their sending until
 * they have been acknowledged and consumed: intact, in order and once each.
 */
public final class Clients {
  private static final String TOPIC = "events";
  private static final int PARTITIONS = 12;
  private static final int PRODUCERS = 8;
  private static final int CONSUMERS = 4;
  private static final int SENDERS = 64;
  private static final int RECORDS = 10;
  private static final String PADDING = "0123456789".repeat(20);

  /** The records that are yet to be consumed, by unit. */
  private final Map<Integer, CountDownLatch> underWay = new ConcurrentHashMap<>();

  private Clients() {}

  public static void main(String[] args) throws Exception {
    System.setProperty("log.level", "WARN");
    new Clients().run(Load.of(args), Cluster.await());
    System.exit(0);
  }

  private void run(Load load, String broker) throws Exception {
    Map<String, Object> settings = Map.of("bootstrap.servers", broker);
    createTopic(settings);
    for (int i = 0; i < CONSUMERS; i++) {
      int index = i;
      new Thread(() -> consume(broker, index)).start();
    }
    List<KafkaProducer<Integer, String>> producers =
        Stream.generate(
                () ->
                    new KafkaProducer<>(settings, new IntegerSerializer(), new StringSerializer()))
            .limit(PRODUCERS)
            .toList();
    load.run(SENDERS, 140_000, unit -> send(producers.get(unit % PRODUCERS), unit));
  }

  /**
   * Returns once the broker leads every partition. If it refused a producer's first batch and took
   * the second, it would refuse the first for ever, as out of order.
   */
  private static void createTopic(Map<String, Object> settings)
      throws InterruptedException, ExecutionException {
    try (Admin admin = Admin.create(settings)) {
      admin.createTopics(List.of(new NewTopic(TOPIC, PARTITIONS, (short) 1))).all().get();
    }
    try (Consumer<Integer, String> consumer = consumer(settings)) {
      consumer.endOffsets(partitions(partition -> true));
    }
  }

  private static Consumer<Integer, String> consumer(Map<String, Object> settings) {
    return new KafkaConsumer<>(settings, new IntegerDeserializer(), new StringDeserializer());
  }

  private static List<TopicPartition> partitions(IntPredicate wanted) {
    return IntStream.range(0, PARTITIONS)
        .filter(wanted)
        .mapToObj(partition -> new TopicPartition(TOPIC, partition))
        .toList();
  }

  private void send(Producer<Integer, String> producer, int unit)
      throws InterruptedException, ExecutionException {
    CountDownLatch consumed = new CountDownLatch(RECORDS);
    underWay.put(unit, consumed);
    List<Future<?>> acknowledgements = new ArrayList<>();
    for (int left = RECORDS; left > 0; left--) {
      acknowledgements.add(producer.send(new ProducerRecord<>(TOPIC, unit, value(unit, left))));
    }
    for (Future<?> acknowledgement : acknowledgements) {
      acknowledgement.get();
    }
    consumed.await();
    underWay.remove(unit);
  }

  /** Partitions are assigned by hand: a rebalance would add seconds of waiting at random. */
  private void consume(String broker, int index) {
    Map<String, Object> settings =
        Map.of("bootstrap.servers", broker, "group.id", "readers", "auto.offset.reset", "earliest");
    try (Consumer<Integer, String> consumer = consumer(settings)) {
      consumer.assign(partitions(partition -> partition % CONSUMERS == index));
      while (true) {
        consumer.poll(Duration.ofSeconds(1)).forEach(this::check);
      }
    }
  }

  private void check(ConsumerRecord<Integer, String> record) {
    CountDownLatch left = Objects.requireNonNull(underWay.get(record.key()), "a record came twice");
    Load.expect(value(record.key(), left.getCount()), record.value(), "a record");
    left.countDown();
  }

  private static String value(int unit, long left) {
    return unit + " " + left + " " + PADDING;
  }
}
