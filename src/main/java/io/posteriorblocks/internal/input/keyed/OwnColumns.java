package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.internal.input.table.ArrayField;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/**
 * The columns that one posterior has in a file, and which of them each cell of a packed row belongs to. The keys are left out, and
 * an array has the posterior's own length.
 *
 * @param ofNumber for each slot of the layout's numbers, its column
 * @param ofLabel for each slot of its labels, its column
 * @param ofArray for each of its arrays, the column of the first element
 */
@SuppressWarnings("serial")
record OwnColumns(RowLayout layout, List<String> names, int[] ofNumber, int[] ofLabel, int[] ofArray)
        implements Serializable {
    static OwnColumns of(TableHeader header, RowLayout layout, Map<String, Integer> lengths) {
        int width = header.columns().size();
        int[] numberSlots = layout.projection().numberSlots(width);
        int[] labelSlots = layout.projection().labelSlots(width);
        OwnColumns own = new OwnColumns(
                layout,
                new ArrayList<>(),
                new int[layout.numbers()],
                new int[layout.labels()],
                new int[layout.arrays().size()]);
        for (int column = 0, index = 0; column < width || index < own.ofArray.length; ) {
            if (index < own.ofArray.length && layout.arrays().get(index).start() == column) {
                ArrayField array = layout.arrays().get(index);
                int length = lengths.getOrDefault(array.name(), 0);
                own.ofArray[index++] = own.names.size();
                // MLlib's attributes name the elements of a vector that is as long as the first row's.
                own.names.addAll(
                        length == array.width()
                                ? header.columns().subList(column, column + length)
                                : Indexes.list(length, array::nameAt));
                column += array.width();
            } else {
                own.add(header.columns().get(column), numberSlots[column], labelSlots[column] - layout.keys());
                column++;
            }
        }
        return own;
    }

    /** A key's column has neither a number's slot nor a label's, and is left out. */
    private void add(String name, int numberSlot, int labelSlot) {
        if (labelSlot >= 0) {
            ofLabel[labelSlot] = names.size();
            names.add(name);
        } else if (numberSlot >= 0) {
            ofNumber[numberSlot] = names.size();
            names.add(name);
        }
    }

    /** The file's header as it would be if the file held only this posterior. */
    TableHeader header(TableHeader stored) {
        Map<String, TableHeader.Role> roles = new HashMap<>(stored.roles());
        roles.keySet().retainAll(new HashSet<>(names));
        return new TableHeader(
                stored.source(),
                stored.format(),
                stored.convention(),
                names,
                roles,
                stored.nonNumeric(),
                0,
                stored.traits(),
                List.of(),
                stored.dimension());
    }
}
