package gmp.bench.apps.lucene;

import gmp.bench.load.Load;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.StoredFields;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.SearcherFactory;
import org.apache.lucene.search.SearcherManager;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.FSDirectory;

/**
 * Builds an index, then searches it while it is being updated. A unit is a search or, one time in
 * five, an update. An update keeps the document's text, so every search has one right answer.
 */
public final class Search {
  private static final int CLIENTS = 16;
  private static final int TOP = 10;

  /** By count, not by the clock, so that the work is fixed. */
  private static final int UNITS_PER_REFRESH = 2_000;

  private final int cpus = Runtime.getRuntime().availableProcessors();
  private final ExecutorService pool = Executors.newFixedThreadPool(cpus);
  private final Corpus corpus = new Corpus();
  private final IndexWriter writer;
  private final SearcherManager searchers;

  private Search() throws Exception {
    writer = new IndexWriter(FSDirectory.open(Path.of("data/index")), new IndexWriterConfig());
    List<Future<?>> shares = new ArrayList<>();
    for (int i = 0; i < cpus; i++) {
      int first = i;
      shares.add(pool.submit(() -> index(first)));
    }
    for (Future<?> share : shares) {
      share.get();
    }
    writer.commit();
    searchers =
        new SearcherManager(
            writer,
            new SearcherFactory() {
              @Override
              public IndexSearcher newSearcher(IndexReader reader, IndexReader previous) {
                return new IndexSearcher(reader, pool);
              }
            });
  }

  public static void main(String[] args) throws Exception {
    Load.of(args).run(CLIENTS, 50_000, new Search()::perform);
    System.exit(0);
  }

  private long index(int first) throws IOException {
    long sequenceNumber = 0;
    for (int id = first; id < Corpus.DOCUMENTS; id += cpus) {
      sequenceNumber = writer.addDocument(Corpus.document(id));
    }
    return sequenceNumber;
  }

  private void perform(int unit) throws IOException {
    SplittableRandom random = new SplittableRandom(unit);
    if (unit % 5 > 0) {
      search(random.nextInt(Corpus.QUERIED), random.nextInt(Corpus.QUERIED));
      return;
    }
    int id = random.nextInt(Corpus.DOCUMENTS);
    writer.updateDocument(new Term("id", Integer.toString(id)), Corpus.document(id));
    if (unit % UNITS_PER_REFRESH == 0) {
      searchers.maybeRefreshBlocking();
    }
  }

  private void search(int first, int second) throws IOException {
    Query query =
        new BooleanQuery.Builder()
            .add(word(first), Occur.MUST)
            .add(word(second), Occur.MUST)
            .build();
    BitSet matches = corpus.withBoth(first, second);
    int count = matches.cardinality();
    IndexSearcher searcher = searchers.acquire();
    try {
      Load.expect(count, searcher.count(query), "the number of matches");
      ScoreDoc[] best = searcher.search(query, TOP).scoreDocs;
      Load.expect(Math.min(TOP, count), best.length, "the number of hits");
      StoredFields stored = searcher.storedFields();
      for (ScoreDoc hit : best) {
        int id = Integer.parseInt(stored.document(hit.doc).get("id"));
        Load.expect(true, matches.get(id), "whether a hit has both words");
      }
    } finally {
      searchers.release(searcher);
    }
  }

  private static Query word(int word) {
    return new TermQuery(new Term("text", Corpus.spell(word)));
  }
}
