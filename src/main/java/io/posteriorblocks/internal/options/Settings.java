package io.posteriorblocks.internal.options;

import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The values that were given to options, by the options' names. It is immutable. */
public record Settings(Map<String, List<?>> given) {
    public static final Settings DEFAULTS = new Settings(Map.of());

    /** A copy in which the values follow the earlier ones of a repeatable option, and replace those of any other. */
    public <T> Settings with(Option<T> option, List<T> values) {
        List<T> all = new ArrayList<>(option.repeatable() ? all(option) : List.of());
        all.addAll(values);
        Map<String, List<?>> changed = new HashMap<>(given);
        changed.put(option.name(), List.copyOf(all));
        return new Settings(changed);
    }

    @SuppressWarnings("unchecked") // Only an option's own values are stored under its name.
    public <T> List<T> all(Option<T> option) {
        return (List<T>) given.getOrDefault(option.name(), option.defaults());
    }

    public <T> Optional<T> find(Option<T> option) {
        return all(option).stream().findFirst();
    }

    /** The value of an option that has a default. */
    public <T> T get(Option<T> option) {
        return all(option).get(0);
    }

    /** The options that have a value other than false, by name. A value is text, a number, true, or a list of text. */
    public Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        for (Option<?> option : Option.ALL) {
            List<Object> values = all(option).stream().map(Settings::spell).toList();
            if (!values.isEmpty() && !values.contains(false)) {
                map.put(option.name(), option.repeatable() ? values : values.get(0));
            }
        }
        return map;
    }

    private static Object spell(Object value) {
        if (value instanceof Enum<?> constant) {
            return Words.flag(constant);
        }
        return value instanceof Number || value instanceof Boolean ? value : value.toString();
    }
}
