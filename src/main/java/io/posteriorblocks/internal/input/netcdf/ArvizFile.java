package io.posteriorblocks.internal.input.netcdf;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** The posterior of an ArviZ NetCDF-4 file, as PyMC and NumPyro write it, or the chain of emcee's HDF5 backend. */
public final class ArvizFile {
    private final StoredFile file;
    private final Messages messages;
    private final Map<Long, Hdf5Object> dimensions = new HashMap<>();

    private ArvizFile(StoredFile file, Messages messages) {
        this.file = file;
        this.messages = messages;
    }

    public static DrawFile of(StoredFile file, Messages messages) {
        return file.decode(DrawGrid.KIND, () -> {
            try (Hdf5File hdf = new Hdf5File(file)) {
                return new ArvizFile(file, messages).open(hdf.root());
            }
        });
    }

    private DrawFile open(Hdf5Object root) throws IOException {
        Map<String, Hdf5Object> top = root.members();
        top.values().forEach(member -> dimensions.put(member.address(), member));
        if (top.containsKey("warmup_posterior")) {
            messages.note(Topic.WARM_UP, "Passed over the warm-up group.");
        }
        Hdf5Object posterior = top.get("posterior");
        if (posterior != null && !posterior.isDataset()) {
            return posterior(
                    posterior, Optional.ofNullable(top.get("sample_stats")).filter(stats -> !stats.isDataset()));
        }
        if (top.containsKey("draw")) {
            return posterior(root, Optional.empty());
        }
        List<Hdf5Object> backends = top.values().stream()
                .filter(member -> member.numbers("iteration").length == 1 && member.numbers("nwalkers").length == 1)
                .toList();
        if (backends.size() == 1) {
            return emcee(backends.get(0));
        }
        throw new InvalidInputException(file
                + (backends.isEmpty()
                        ? " is HDF5 with no group 'posterior'; it has " + Words.list(top.keySet())
                                + ". Save the InferenceData with to_netcdf."
                        : " holds several of emcee's runs: " + Words.list(top.keySet())
                                + ". Save get_chain() of one with numpy.save, and add --format emcee."));
    }

    /**
     * The chain has the axes (step, walker, parameter). emcee allocates the array in advance, and only its first steps
     * are filled.
     */
    private DrawFile emcee(Hdf5Object backend) throws IOException {
        Hdf5Object chain = backend.members().get("chain");
        if (chain == null || !chain.isDataset() || chain.shape().length != 3 || !Hdf5Values.isNumeric(chain.type())) {
            throw new InvalidInputException(
                    file
                            + " is emcee's backend, but has no chain of floats. Save get_chain() with numpy.save, and add --format emcee.");
        }
        DrawVariable variable = new DrawVariable("chain", chain.address(), chain.shape(), 1, 0);
        int steps = (int) Math.max(0, Math.min(variable.draws(), backend.numbers("iteration")[0]));
        DrawFile.checkShape(file, variable.chains(), steps, variable.elements());
        List<String> columns = new ArrayList<>(DrawGrid.LEADING);
        columns.addAll(Names.nameless((int) variable.elements()));
        return new DrawGrid(file, List.of(variable), CfDecoding.labels(null, variable.chains()), steps, null)
                .asFile(TableHeader.of(file.toString(), "HDF5", SamplerConvention.EMCEE, columns)
                        .with(TableHeader.Trait.NAMED_AXES));
    }

    /** The values of the coordinate {@code draw} number the draws, so that a second file can continue the first's chains. */
    private DrawFile posterior(Hdf5Object group, Optional<Hdf5Object> statistics) throws IOException {
        Map<DrawVariable, Hdf5Object> variables = variablesOf(group);
        int chains =
                variables.keySet().stream().mapToInt(DrawVariable::chains).max().orElse(0);
        int draws =
                variables.keySet().stream().mapToInt(DrawVariable::draws).max().orElse(0);
        DrawFile.checkShape(
                file,
                chains,
                draws,
                variables.keySet().stream().mapToDouble(DrawVariable::elements).sum());
        List<String> columns = new ArrayList<>(DrawGrid.LEADING);
        Map<String, String> nonNumeric = new HashMap<>();
        for (Map.Entry<DrawVariable, Hdf5Object> entry : variables.entrySet()) {
            columns.addAll(elementNames(entry.getKey(), entry.getValue()));
            if (!Hdf5Values.isNumeric(entry.getValue().type())) {
                nonNumeric.put(
                        entry.getKey().name(),
                        Hdf5Values.isText(entry.getValue().type()) ? "text" : "complex, compound or other values");
            }
        }
        Map.Entry<DrawVariable, Hdf5Object> first =
                variables.entrySet().iterator().next();
        List<DrawVariable> all = new ArrayList<>(variables.keySet());
        statistics.flatMap(stats -> divergences(stats, chains, draws)).ifPresent(variable -> {
            all.add(variable);
            columns.add(TableHeader.DIVERGENT);
        });
        DrawGrid grid = new DrawGrid(
                file,
                all,
                CfDecoding.labels(dimension(first.getValue(), first.getKey().chainAxis()), chains),
                draws,
                CfDecoding.risingNumbers(
                        dimension(first.getValue(), first.getKey().drawAxis()), draws));
        return grid.asFile(TableHeader.of(file.toString(), "ArviZ NetCDF", SamplerConvention.PLAIN, columns)
                .withNonNumeric(nonNumeric)
                .with(TableHeader.Trait.NAMED_AXES));
    }

    /** The sampler's marks of divergence, if there is one for each of the posterior's draws. */
    private Optional<DrawVariable> divergences(Hdf5Object statistics, int chains, int draws) {
        Map<String, Hdf5Object> members = statistics.members();
        Hdf5Object marks = members.get("diverging");
        if (marks == null || !marks.isDataset() || marks.shape().length != 2 || !Hdf5Values.isNumeric(marks.type())) {
            return Optional.empty();
        }
        Hdf5Object draw = members.get("draw");
        int drawAxis = draw != null && ArrayUtils.indexOf(marks.dimensions(), draw.address()) == 0 ? 0 : 1;
        DrawVariable variable = new DrawVariable("diverging", marks.address(), marks.shape(), 1 - drawAxis, drawAxis);
        if (variable.chains() != chains || variable.draws() != draws) {
            messages.warn(
                    Topic.DIVERGENCES_UNCOUNTED,
                    "The sample_stats of " + file
                            + " are for other draws than its posterior, so divergences were not counted. Select the same draws in both groups.");
            return Optional.empty();
        }
        return Optional.of(variable);
    }

    /** The variables that hold draws, in name order. */
    private Map<DrawVariable, Hdf5Object> variablesOf(Hdf5Object group) {
        Map<String, Hdf5Object> members = new TreeMap<>();

        group.members().forEach((name, member) -> {
            dimensions.put(member.address(), member);
            if (member.isDataset() && !member.text("CLASS").equals("DIMENSION_SCALE")) {
                // NetCDF adds this prefix to a variable that has the name of a dimension.
                members.put(name.replaceFirst("^_nc4_non_coord_", ""), member);
            }
        });
        // xarray lists further coordinates, which are stored like variables, in an attribute.
        Stream.concat(Stream.of(group), List.copyOf(members.values()).stream())
                .flatMap(member -> Stream.of(member.text("coordinates").split(" ", -1)))
                .forEach(members::remove);
        Map<String, List<String>> axes = new LinkedHashMap<>();
        members.forEach((name, member) -> axes.put(
                name,
                LongStream.of(member.dimensions())
                        .mapToObj(address -> Optional.ofNullable(dimensions.get(address))
                                .map(Hdf5Object::name)
                                .orElse("(unnamed)"))
                        .toList()));
        boolean chained = axes.values().stream().anyMatch(names -> names.containsAll(List.of("chain", "draw")));
        Map<DrawVariable, Hdf5Object> variables = new LinkedHashMap<>();
        List<String> others = new ArrayList<>();
        members.forEach((name, member) -> {
            List<String> names = axes.getOrDefault(name, List.of());
            if (names.contains("draw") && names.contains("chain") == chained) {
                variables.put(
                        new DrawVariable(
                                name, member.address(), member.shape(), names.indexOf("chain"), names.indexOf("draw")),
                        member);
            } else {

                others.add(name + (names.isEmpty() ? "" : " (" + String.join(", ", names) + ")"));
            }
        });
        if (variables.isEmpty()) {
            String held = ", which holds " + Words.list(others) + ". Unstack or rename the dimensions before saving.";
            throw new InvalidInputException(
                    file + " has no variable with the dimensions chain and draw in its posterior"
                            + (others.isEmpty() ? "." : held));
        }
        if (!others.isEmpty()) {
            messages.note(
                    Topic.VARIABLES_PASSED_OVER,
                    "Passed over variables without the dimensions chain and draw: " + Words.list(others) + ".");
        }
        return variables;
    }

    private @Nullable Hdf5Object dimension(Hdf5Object variable, int axis) {
        return axis < 0 ? null : dimensions.get(variable.dimensions()[axis]);
    }

    /** Row-major, such as {@code theta[Choate,0]}. */
    private List<String> elementNames(DrawVariable variable, Hdf5Object stored) throws IOException {
        if (variable.elements() == 0) {
            return List.of();
        }
        List<String> indexes = List.of("");
        for (int axis : variable.otherAxes().toArray()) {
            List<String> labels = CfDecoding.labels(dimension(stored, axis), variable.shape()[axis]);
            indexes = indexes.stream()
                    .flatMap(outer -> labels.stream().map(label -> outer + "," + label))
                    .toList();
        }
        return indexes.stream()
                .map(index -> index.isEmpty() ? variable.name() : variable.name() + "[" + index.substring(1) + "]")
                .toList();
    }
}
