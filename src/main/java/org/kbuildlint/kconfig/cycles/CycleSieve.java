package org.kbuildlint.kconfig.cycles;

import java.util.BitSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Entry;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Statement;

/**
 * Clears nearly every symbol of lying on a cycle, in one pass over numbers that makes no {@link
 * Symbol}. It follows all that any {@code conf} follows, and a little more.
 */
final class CycleSieve {
  private static final byte UNSEEN = 0;
  private static final byte SUSPECT = 1;
  private static final byte CLEAR = 2;

  private final KconfigModel model;
  private final Links links;

  /** What is being searched counts as suspect, so whatever comes back to it stays so. */
  private final byte[] symbols;

  private final byte[] blocks;
  private final BitSet suspects = new BitSet();

  private CycleSieve(KconfigModel model, Links links) {
    this.model = model;
    this.links = links;
    symbols = new byte[model.table.capacity()];
    blocks = new byte[model.entries().size()];
  }

  /** The numbers of the names from which a cycle may be reached. */
  static BitSet suspects(KconfigModel model, Links links) {
    CycleSieve sieve = new CycleSieve(model, links);
    for (int name = 0; name < sieve.symbols.length; name++) {
      sieve.isSuspect(name);
    }
    return sieve.suspects;
  }

  /**
   * The same, given the entries of a model that has no suspects. A cycle then needs a line which
   * that model lacks, or has in other blocks, so the search starts at those alone.
   */
  static BitSet suspects(KconfigModel model, Links links, Map<Statement, Entry> cleared) {
    CycleSieve sieve = new CycleSieve(model, links);
    Entry[] twins = new Entry[model.entries().size()];
    for (Entry entry : model.entries()) {
      Entry twin = cleared.get(entry.statement());
      if (twin != null && hasTwinParent(entry, twin, twins)) {
        twins[entry.index()] = twin;
      } else if (entry.statement().symbol() != Names.NONE) {
        for (int name : entry.statement().affected()) {
          sieve.isSuspect(name);
        }
      }
    }
    // Who is a member of a choice hangs on more than the member's own lines.
    model.entriesOfChoices().forEach(entry -> sieve.isSuspect(entry.statement().symbol()));
    sieve.isSuspect(Statement.MODULES);
    return sieve.suspects;
  }

  private static boolean hasTwinParent(Entry entry, Entry twin, Entry[] twins) {
    return entry.parent() == null
        ? twin.parent() == null
        : twin.parent() != null && twin.parent() == twins[entry.parent().index()];
  }

  private boolean isSuspect(int name) {
    if (name == Statement.MODULES) {
      return model.modules() != null && isSuspect(model.modules().index);
    }
    if (name == Names.NONE || name >= symbols.length) {
      return false;
    }
    if (symbols[name] == UNSEEN) {
      symbols[name] = SUSPECT;
      int choice = links.choiceOf(name);
      boolean isSuspect = choice == Names.NONE ? readsSuspect(name) : isSuspect(choice);
      for (int member : links.membersOf(name)) {
        isSuspect = isSuspect || readsSuspect(member);
      }
      symbols[name] = isSuspect ? SUSPECT : CLEAR;
      if (isSuspect) {
        suspects.set(name);
      }
    }
    return symbols[name] == SUSPECT;
  }

  private boolean readsSuspect(int name) {
    return model.table.anyMention(
        name, entry -> isAnySuspect(entry, name) || isSuspect(entry.parent()));
  }

  private boolean isSuspect(@Nullable Entry block) {
    if (block == null) {
      return false;
    }
    if (blocks[block.index()] == UNSEEN) {
      // A block that is met again inside its own search lies on a cycle, as a symbol does.
      blocks[block.index()] = SUSPECT;
      boolean isSuspect =
          isAnySuspect(block, block.statement().symbol()) || isSuspect(block.parent());
      blocks[block.index()] = isSuspect ? SUSPECT : CLEAR;
    }
    return blocks[block.index()] == SUSPECT;
  }

  private boolean isAnySuspect(Entry entry, int reader) {
    for (int name : entry.statement().namesReadBy(reader, model.names, model.generation)) {
      if (isSuspect(name)) {
        return true;
      }
    }
    return false;
  }
}
