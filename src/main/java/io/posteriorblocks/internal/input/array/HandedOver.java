package io.posteriorblocks.internal.input.array;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.posteriorblocks.ArrayAxes;
import io.posteriorblocks.ArrayAxes.Axis;
import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.array.ListRule.Container;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.storage.Damage;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * Arrays that a client in another language holds in memory, and hands over in a temporary file. The client and the jar
 * are installed together, so the layout is no promise to users. The file has the length of this record's JSON as four
 * big-endian bytes, that JSON in UTF-8, and then each array as little-endian doubles.
 *
 * @param source the arrays' name in messages
 * @param kind what the user gave, for people
 * @param language r or python, which sets the documented order of axes
 * @param format names the sampler's convention, or is empty
 * @param bookkeeping the sampler's own columns
 * @param traits names of {@link TableHeader.Trait}
 * @param ownNames whether every column is known to be a parameter, even one that is named like bookkeeping
 * @param dimension the dimension of the sampler's parameter space, or 0 if it is not known
 */
public record HandedOver(
        String source,
        String kind,
        String language,
        String container,
        List<Item> arrays,
        String format,
        List<String> bookkeeping,
        List<String> traits,
        boolean ownNames,
        int dimension,
        List<ClientRemark> remarks) {
    private static final ObjectMapper MAPPER =
            new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

    /** See {@link LabelledArray}. */
    record Item(
            String name,
            long[] shape,
            boolean fortran,
            List<String> axes,
            List<List<String>> labels,
            Map<Integer, String> types,
            List<String> texts) {}

    /** The kind and the topic are spelt as in {@code blocks.json}. */
    record ClientRemark(String kind, String code, String text) {}

    public static boolean is(StoredFile file) {
        return file.name().endsWith(".handed-over");
    }

    /** One table, or one for each chain of a list. */
    public static List<DrawFile> open(StoredFile file, BlockOptions options, Messages messages) {
        return file.decode(StoredArray.KIND, () -> {
            try (FSDataInputStream in = file.open()) {
                HandedOver given = MAPPER.readValue(new String(in.readNBytes(in.readInt()), UTF_8), HandedOver.class);
                given.remarks.forEach(remark -> messages.add(new Remark(
                        Words.constant(Remark.Kind.class, remark.kind()),
                        Words.constant(Topic.class, remark.code()),
                        remark.text(),
                        List.of())));
                return given.tables(given.locate(file, in.getPos()), options, messages);
            }
        });
    }

    private List<LabelledArray> locate(StoredFile file, long start) {
        List<LabelledArray> located = new ArrayList<>();
        long offset = start;
        for (Item item : arrays) {
            StoredArray values = new StoredArray(file, offset, Double.BYTES, false, item.fortran(), item.shape());
            located.add(new LabelledArray(
                    item.name(),
                    values,
                    item.axes(),
                    item.labels(),
                    new LabelledArray.Texts(item.types(), item.texts())));
            offset += values.size() * Double.BYTES;
        }
        Damage.unless(offset == file.length(), "its length does not suit its header");
        if (offset == start) {
            throw new InvalidInputException(source + " is empty.");
        }
        return located;
    }

    private List<DrawFile> tables(List<LabelledArray> all, BlockOptions options, Messages messages) {
        Container holder = Words.constant(Container.class, container);
        List<Axis> documented = language.equals("r") ? AxisRule.EMCEE : AxisRule.NUMPY;
        if (holder == Container.ARRAY) {
            LabelledArray array = all.get(0);
            Optional<ArrayAxes> given =
                    array.axis(Axis.DRAW) < 0 ? AxisRule.givenBy(options, array.rank()) : options.axes();
            return List.of(table(source, List.of(new AxisRule(source, given, documented).placeWhole(array)), options));
        }
        boolean chains = ListRule.holdsChains(source, holder, all, options.axes());
        boolean unnamed = holder == Container.LIST
                && all.stream().allMatch(array -> array.name().isEmpty());
        Optional<ArrayAxes> ofEach = options.axes().map(axes -> unnamed ? afterList(axes) : axes);
        if (!chains) {
            List<LabelledArray> named = Indexes.list(all.size(), k -> {
                LabelledArray array = all.get(k);
                boolean lacksNames =
                        array.name().isEmpty() && array.labels().stream().allMatch(List::isEmpty);
                return lacksNames && all.size() > 1 ? array.withName(Names.namelessAt(k)) : array;
            });
            return List.of(
                    table(source, new AxisRule(source, ofEach, documented).placeVariables(named, messages), options));
        }
        return Indexes.list(all.size(), k -> {
            String label = all.get(k).name().replaceFirst("(?i)^chain[\\W_]*", "");
            String chain = "chain " + (label.isEmpty() ? String.valueOf(language.equals("r") ? k + 1 : k) : label)
                    + " of " + source;
            return table(
                    chain,
                    List.of(new AxisRule(chain, ofEach, documented)
                            .placeWhole(all.get(k).withName(""))),
                    options);
        });
    }

    /**
     * The axes of each array in a list. Unless {@code --axes} begins with the draws, its first axis stands for the list
     * itself.
     */
    private static ArrayAxes afterList(ArrayAxes axes) {
        List<Axis> order = axes.order();
        return order.get(0) == Axis.DRAW ? axes : new ArrayAxes(order.subList(1, order.size()));
    }

    private DrawFile table(String name, List<PlacedArray> placed, BlockOptions options) {
        Optional<InputFormat> convention = format.isEmpty()
                ? options.format()
                : options.format().or(() -> Optional.of(Words.constant(InputFormat.class, format)));
        return ArrayTable.of(name, placed, columns -> {
            TableHeader header = TableHeader.of(name, kind, SamplerConvention.of(convention, columns), columns)
                    .with(TableHeader.Role.IGNORED, bookkeeping)
                    .with(TableHeader.Role.PARAMETER, ownNames ? columns : List.of())
                    .withDimension(dimension);
            for (String trait : traits) {
                header = header.with(TableHeader.Trait.valueOf(trait));
            }
            return header;
        });
    }
}
