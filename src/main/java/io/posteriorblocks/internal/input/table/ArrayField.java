package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;

/**
 * A field of a table that holds an array or a vector in each row, and so gives a column for each element.
 *
 * @param field its index among the table's fields
 * @param start its first column
 * @param width its length in the first row
 * @param wholeDraw whether no other field holds parameters
 */
public record ArrayField(String name, int field, int start, int width, boolean wholeDraw) implements Serializable {
    /** The name of an element that has none of its own. */
    public String nameAt(int index) {
        return wholeDraw ? Names.namelessAt(index) : name + "[" + (index + 1) + "]";
    }

    /** The refusal for a row whose array has another length than the first row's. */
    public static InvalidInputException ragged(String place, String name, int length, int first) {
        return new InvalidInputException(place + ", column " + Words.quote(name) + ": " + Words.count(length, "value")
                + " where the first row has " + Words.number(first) + ". Every draw needs the same parameters.");
    }
}
