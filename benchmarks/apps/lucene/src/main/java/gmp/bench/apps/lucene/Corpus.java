package gmp.bench.apps.lucene;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;

/** Generated texts in which a few words are common and most are rare, and where each word is. */
final class Corpus {
  static final int DOCUMENTS = 100_000;

  /** Queries use this many of the commonest words. */
  static final int QUERIED = 300;

  private static final int VOCABULARY = 30_000;
  private static final int LENGTH = 60;

  private final BitSet[] documentsByWord = new BitSet[QUERIED];

  Corpus() {
    Arrays.setAll(documentsByWord, word -> new BitSet(DOCUMENTS));
    for (int id = 0; id < DOCUMENTS; id++) {
      for (int word : words(id)) {
        if (word < QUERIED) {
          documentsByWord[word].set(id);
        }
      }
    }
  }

  static Document document(int id) {
    String text = Arrays.stream(words(id)).mapToObj(Corpus::spell).collect(Collectors.joining(" "));
    Document document = new Document();
    document.add(new StringField("id", Integer.toString(id), Field.Store.YES));
    document.add(new TextField("text", text, Field.Store.NO));
    return document;
  }

  static String spell(int word) {
    return "w" + Integer.toString(word, Character.MAX_RADIX);
  }

  BitSet withBoth(int first, int second) {
    BitSet both = (BitSet) documentsByWord[first].clone();
    both.and(documentsByWord[second]);
    return both;
  }

  private static int[] words(int id) {
    SplittableRandom random = new SplittableRandom(id);
    int[] words = new int[LENGTH];
    Arrays.setAll(words, i -> (int) Math.pow(VOCABULARY, random.nextDouble()) - 1);
    return words;
  }
}
