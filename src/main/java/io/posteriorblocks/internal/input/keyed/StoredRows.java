package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.internal.input.table.InspectedTable;
import io.posteriorblocks.internal.input.table.Table;
import io.posteriorblocks.internal.input.table.TableHeader;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The header and the layout of each file of a table with several posteriors. Files with equal columns share one layout. */
@SuppressWarnings("serial")
record StoredRows(List<TableHeader> headers, List<RowLayout> layouts) implements Serializable {
    static StoredRows of(Table table, BlockOptions options) {
        Map<List<Object>, RowLayout> shared = new HashMap<>();
        return new StoredRows(
                table.headers(),
                InspectedTable.withRoles(table, options).stream()
                        .map(header -> shared.computeIfAbsent(
                                List.of(
                                        header.columns(),
                                        header.nonNumeric(),
                                        header.arrays(),
                                        header.traits(),
                                        header.convention()),
                                any -> RowLayout.of(header, options)))
                        .toList());
    }
}
