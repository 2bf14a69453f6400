package org.kbuildlint.rules.baseline;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.IOSupplier;

/** Texts, lists and maps in the stored form of a baseline. */
final class StoredValues {
  private StoredValues() {}

  static void writeTexts(DataOutput out, Map<String, String> texts) throws IOException {
    writeList(
        out,
        texts.entrySet(),
        entry -> {
          writeText(out, entry.getKey());
          writeText(out, entry.getValue());
        });
  }

  static <T> void writeList(DataOutput out, Collection<T> items, IOConsumer<T> item)
      throws IOException {
    out.writeInt(items.size());
    for (T one : items) {
      item.accept(one);
    }
  }

  static <T> Map<String, T> readMap(DataInput in, IOSupplier<T> value) throws IOException {
    Map<String, T> map = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      map.put(readText(in), value.get());
    }
    return map;
  }

  static <T> List<T> readList(DataInput in, IOSupplier<T> item) throws IOException {
    List<T> items = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      items.add(item.get());
    }
    return items;
  }

  /** Unlike {@link DataOutput#writeUTF}, it takes a text of any length. */
  static void writeText(DataOutput out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  static String readText(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
