package io.posteriorblocks;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.posteriorblocks.internal.correlation.CorrelationQueries;
import io.posteriorblocks.internal.output.ResultFiles;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SparkRun;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter().importPath("target/classes");

    /** In the order that data flows. A package may import only those before it. */
    private static final List<String> PACKAGES = List.of(
            "wording",
            "options",
            "values",
            "matrix",
            "spark",
            "storage",
            "input",
            "trust",
            "correlation",
            "survey",
            "columns",
            "distance",
            "tree",
            "silhouette",
            "blocks",
            "joint",
            "coordinates",
            "sampling",
            "neighbours",
            "result",
            "report",
            "output",
            "job",
            "cli");

    private static final List<String> MATHEMATICS = List.of(
            "values",
            "matrix",
            "trust",
            "correlation",
            "survey",
            "columns",
            "distance",
            "tree",
            "silhouette",
            "blocks",
            "sampling",
            "neighbours",
            "joint",
            "coordinates");

    @Test
    void importsFlowOneWay() {
        assertThat(CLASSES.getPackage("io.posteriorblocks.internal").getSubpackages())
                .extracting(p -> p.getRelativeName())
                .hasSameElementsAs(PACKAGES);
        for (int i = 0; i < PACKAGES.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(internal(PACKAGES.subList(i, i + 1)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(internal(PACKAGES.subList(i + 1, PACKAGES.size())))
                    .check(CLASSES);
        }
    }

    /** A job can be started only through one of the classes named here, so no chain of calls escapes the rule. */
    @Test
    void inTheMathematicsOnlyStagesStartSparkJobs() {
        DescribedPredicate<JavaClass> stage =
                DescribedPredicate.describe("a stage", type -> type.getName().matches(".*\\wStage(\\$.*)?"));
        noClasses()
                .that(resideInAnyPackage(internal(MATHEMATICS)).and(DescribedPredicate.not(stage)))
                .and()
                .areNotAssignableTo(CorrelationQueries.class)
                .and()
                // These two only hold or describe the draws.
                .haveNameNotMatching(".*\\.Survey(Findings)?")
                .should()
                .dependOnClassesThat(resideInAnyPackage("org.apache.spark..", "scala..")
                        .or(assignableTo(SparkRun.class))
                        .or(assignableTo(Partitions.class))
                        .or(assignableTo(DistributedDraws.class)))
                .orShould()
                .accessClassesThat(stage.or(assignableTo(CorrelationQueries.class)))
                .check(CLASSES);
    }

    /** Every package may use the public types, so an import from them into a package can close a circle. */
    @Test
    void thePublicTypesReachInwardsOnlyWhereTheDocsSay() {
        assertThat(CLASSES.getPackage("io.posteriorblocks").getClasses().stream()
                        .filter(type -> !type.isEquivalentTo(PosteriorBlocks.class))
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> use.getTargetClass()
                                .getPackageName()
                                .matches(".*posteriorblocks\\.internal\\.(?!wording|options).*"))
                        .map(use -> use.getOriginClass().getSimpleName() + " "
                                + use.getTargetClass().getSimpleName()))
                .containsOnly("BlockResult ResultViews");
        noClasses()
                .that()
                .resideInAnyPackage(internal(List.of("wording", "options")))
                .should()
                .dependOnClassesThat(assignableTo(BlockOptions.class).or(assignableTo(BlockResult.class)))
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage("io.posteriorblocks.internal..")
                .and()
                .resideOutsideOfPackages(internal(List.of("cli")))
                .should()
                .dependOnClassesThat(assignableTo(PosteriorBlocks.class))
                .check(CLASSES);
    }

    @Test
    void theMathematicsKnowsNothingOfInputsOrFiles() {
        noClasses()
                .that()
                .resideInAnyPackage(internal(MATHEMATICS))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(internal(List.of("input", "storage")))
                .check(CLASSES);
    }

    @Test
    void noReaderDependsOnAnother() {
        List<String> readers = List.of("input.text", "input.parquet", "input.orc", "input.array", "input.netcdf");
        for (String reader : readers) {
            List<String> others =
                    readers.stream().filter(other -> !other.equals(reader)).toList();
            noClasses()
                    .that()
                    .resideInAnyPackage(internal(List.of(reader, "input.table")))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(internal(others))
                    .check(CLASSES);
        }
    }

    /** The two exceptions serve the packages' requests. */
    @Test
    void theCommandLineUsesOnlyTheLibraryToRun() {
        noClasses()
                .that()
                .resideInAnyPackage(internal(List.of("cli")))
                .should()
                .dependOnClassesThat(
                        JavaClass.Predicates.resideInAnyPackage(internal(List.of("job", "input", "output", "spark")))
                                .and(DescribedPredicate.not(
                                        JavaClass.Predicates.belongToAnyOf(SparkRun.class, ResultFiles.class))))
                .check(CLASSES);
    }

    private static String[] internal(List<String> names) {
        return names.stream()
                .map(name -> "io.posteriorblocks.internal." + name + "..")
                .toArray(String[]::new);
    }
}
