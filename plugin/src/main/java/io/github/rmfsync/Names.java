package io.github.rmfsync;

import static io.github.rmfsync.JsonWriter.quoted;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;

/**
 * Gives nodes, or relationships, the ids that they go by in a request. They are those of a
 * configured run, since the daemon breaks ties by id. Where several elements share an id, each has
 * its element id added, so an id is final only when all elements have been added.
 */
final class Names<E extends Entity> {
  private final String idProperty;
  private final Map<E, String> ids = new LinkedHashMap<>();
  private final Map<String, E> elements = new HashMap<>();

  Names(String idProperty) {
    this.idProperty = idProperty;
  }

  /** Adds an element, and tells whether it is new. */
  boolean add(E element) {
    if (ids.containsKey(element)) {
      return false;
    }
    Object id = idProperty == null ? null : element.getProperty(idProperty, null);
    boolean usable = id != null && !id.getClass().isArray() && !"".equals(id);
    claim(element, usable ? id.toString() : element.getElementId());
    return true;
  }

  private void claim(E element, String id) {
    E first = elements.putIfAbsent(id, element);
    if (first == null) {
      ids.put(element, id);
      return;
    }
    if (id.equals(ids.get(first))) {
      claim(first, qualified(id, first));
    }
    claim(element, qualified(id, element));
  }

  private static String qualified(String id, Entity element) {
    return id + " (" + element.getElementId() + ")";
  }

  /** Returns the elements in the order in which they were added. */
  Set<E> all() {
    return ids.keySet();
  }

  String id(E element) {
    return ids.get(element);
  }

  E element(String id) {
    return elements.get(id);
  }

  /** Names an element for an error message. */
  String describe(E element) {
    String kind = element instanceof Node ? "node" : "relationship";
    String name = kind + " " + quoted(id(element));
    return name.contains(element.getElementId()) ? name : qualified(name, element);
  }
}
