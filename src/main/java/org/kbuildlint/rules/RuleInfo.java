package org.kbuildlint.rules;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What {@code rules/<key>.json} says about a rule. Types, severities, attributes and impacts are
 * spelt as SonarQube spells them.
 *
 * @param summary one sentence that says when the rule is raised
 * @param remediation the time that a fix takes, such as {@code 5min}
 * @param attribute the clean-code attribute
 * @param impacts the severity for each software quality
 * @param isDefault whether the rule is in the profile "Kbuild way"
 * @param gate whether it is in the profile "Kbuild gate"
 */
public record RuleInfo(
    String key,
    String title,
    String summary,
    String type,
    String severity,
    String remediation,
    List<String> tags,
    String attribute,
    SortedMap<String, String> impacts,
    boolean isDefault,
    InGate gate) {

  /** Whether a rule's new findings are sure enough, and come fast enough, to stop a merge. */
  public enum InGate {
    YES,
    WITH_BOARDS,
    NO
  }

  static RuleInfo load(String key) {
    JsonObject json = JsonParser.parseString(Resources.text(key + ".json")).getAsJsonObject();
    List<String> tags = new ArrayList<>();
    for (JsonElement tag : json.getAsJsonArray("tags")) {
      tags.add(tag.getAsString());
    }
    SortedMap<String, String> impacts = new TreeMap<>();
    for (var impact : json.getAsJsonObject("impacts").entrySet()) {
      impacts.put(impact.getKey(), impact.getValue().getAsString());
    }
    return new RuleInfo(
        key,
        json.get("title").getAsString(),
        json.get("summary").getAsString(),
        json.get("type").getAsString(),
        json.get("severity").getAsString(),
        json.get("remediation").getAsString(),
        List.copyOf(tags),
        json.get("attribute").getAsString(),
        Collections.unmodifiableSortedMap(impacts),
        json.get("default").getAsBoolean(),
        InGate.valueOf(json.get("gate").getAsString()));
  }

  /** The rule's page. */
  public String html() {
    return Resources.text(key + ".html");
  }
}
