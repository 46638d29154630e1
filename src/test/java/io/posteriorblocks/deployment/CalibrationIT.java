package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Programs;
import io.posteriorblocks.testing.Rscript;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Shows in real NIMBLE that the exported moves leave the posterior as it is. The scripts are in {@code r/calibration}.
 * To test a new move, add a file to its folder {@code models}.
 */
class CalibrationIT {
    private static final Path SCRIPTS = Data.RESOURCES.resolve("r/calibration");
    private static final String FUNNEL = "funnel";

    @BeforeEach
    void requireNimble() throws IOException, InterruptedException {
        Programs.requireRPackages("nimble");
    }

    static Stream<String> models() throws IOException {
        return Stream.concat(
                Stream.of(FUNNEL), Data.list(SCRIPTS.resolve("models")).stream().map(file -> file.replace(".R", "")));
    }

    /** The joint move and the summed states. Each model takes two minutes, so the others are left to the long runs. */
    static Stream<String> quickModels() {
        return Stream.of("states", "joint");
    }

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @MethodSource("quickModels")
    void keepsThePosterior(String model) throws IOException, InterruptedException {
        assertHolds(calibration(model, 1));
    }

    @Tag("calibration")
    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @MethodSource("models")
    void keepsThePosteriorInLongRuns(String model) throws IOException, InterruptedException {
        assertHolds(calibration(model, 5));
    }

    /** Each row replaces a text of the export, and names what the calibration must then report. */
    @Tag("calibration")
    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest(name = "{0}: {1}")
    @CsvSource(delimiter = ';', textBlock = """
            supports   ; jacobian <- jacobian + shift    ; shift <- shift            ; FAIL the joint distribution
            supports   ; - 2 * log(total)                ; - log(total)              ; FAIL the joint distribution
            supports   ; if (!isFinite(jacobian + hastings)) mapJacobian <- -Inf ; model$calculate(affected) ; a tail that its prior forbids
            supports   ; keepOrUndo(mends & !breaks)     ; keepOrUndo(FALSE)         ; FAIL an impossible start
            supports   ; sweeps <= adaptingSweeps        ; TRUE                      ; FAIL adaptation ends
            supports   ; root <<- firstRoot              ; due <<- 0                 ; FAIL a second run
            conjugates ; in seq_along(integrators)) integrators[[f]]$run(adapting) ; in 1:2) count <- 0 ; FAIL the joint distribution
            supports   ; any(ids[walk$nodes] %in% unlist(dependants[integrated])) ; FALSE ; FAIL no other node is integrated out
            conjugates ; 1 - 1e-10                       ; Inf                       ; FAIL the joint distribution
            conjugates ; 1e-100                          ; -Inf                      ; FAIL the joint distribution
            conjugates ; density <- sampler$getPosteriorLogDensity() ; density <- sampler$getPosteriorLogDensity()\\n return(density) ; FAIL every walk accepts
            conjugates ; abs(density) > 1e6              ; FALSE                     ; FAIL the joint distribution
            conjugates ; all(unlist(children) %in% nodes) ; TRUE                     ; FAIL the joint distribution
            conjugates ; anyDuplicated(unlist(dependants[integrated])) ; FALSE        ; FAIL the joint distribution
            configured ; !is_sampled &                   ; FALSE &                   ; FAIL held nodes stay
            configured ; match(changed(executed), kept)  ; seq_along(kept)           ; FAIL held nodes stay
            configured ; samplers[still_there]           ; samplers                  ; FAIL held nodes stay
            configured ; is_beyond_a_walk(model, one)    ; FALSE                     ; FAIL walked nodes move
            supports   ; + jacobian + hastings))         ; + jacobian))              ; FAIL the joint distribution
            joint      ; dimensions[j] * logWidth        ; 0                         ; FAIL the joint distribution
            joint      ; return(log(value * (1 - value))) ; return(0)                ; FAIL the joint distribution
            joint      ; j == straightCount + 1 | j == fieldsEnd + 1 ; j == 0                    ; FAIL the joint distribution
            joint      ; setdiff(found$shiftable, which( ; setdiff(nodes$owner, which( ; FAIL the joint move has its nodes
            states     ; mapJacobian + marginalLogDensity()  ; marginalLogDensity()      ; FAIL the joint distribution
            states     ; kept <<- drawn                  ; kept <<- held             ; FAIL the joint distribution
            states     ; held[s] >= lows[s] & held[s] <= highs[s] ; held[s] > -Inf   ; FAIL the joint distribution
            states     ; held[s] - strides[s] * floor((held[s] - lows[s]) / strides[s]) ; lows[s] ; FAIL the joint distribution
            states     ; + sumAndChoose(s, j)            ; + 0.5 * sumAndChoose(s, j) ; FAIL the joint distribution
            states     ; length(earlier) > 1             ; FALSE                     ; FAIL no other node is integrated out
            fields     ; lines$dimensions[at[1]] <- 0    ; at <- NULL                ; FAIL the joint distribution
            fields     ; rest^(1 / power)                ; rest                      ; FAIL the joint distribution
            fields     ; j == straightCount + 1 | j      ; j                         ; FAIL the joint distribution
            orders     ; given[again]                    ; list()                    ; FAIL every right order stays right
            orders     ; max(0, which(!is_predictive(given[indexes]))) ; 0           ; FAIL the joint distribution
            funnel     ; sweeps <= adaptingSweeps        ; TRUE\\n steps <<- 0\\n points <<- min(points, 20) ; FAIL the neck
            """)
    void failsWhenAMoveIsBroken(String model, String from, String to, String report)
            throws IOException, InterruptedException {
        ProcessBuilder builder = calibration(model, 1);
        builder.environment().put("BREAK_FROM", from);
        builder.environment().put("BREAK_TO", to.translateEscapes());

        Command command = Command.run(builder);

        assertThat(command.out() + command.err()).contains(report);
    }

    private static void assertHolds(ProcessBuilder calibration) throws IOException, InterruptedException {
        List<String> lines = Rscript.lines(calibration);

        assertThat(lines).noneMatch(line -> line.startsWith("FAIL"));
        assertThat(lines).last().isIn("ok the joint distribution is kept", "ok the neck has its mass");
    }

    /** @param length 1 for runs of about a minute, or a multiple of that */
    private static ProcessBuilder calibration(String model, int length) {
        if (!model.equals(FUNNEL)) {
            return Rscript.builder(
                    SCRIPTS.resolve("joint-test.R"), List.of(SCRIPTS.resolve("models/" + model + ".R"), 200 * length));
        }
        ProcessBuilder builder = Rscript.builder(SCRIPTS.resolve("funnel.R"), List.of(100 * length));
        // These runs are long enough to repay optimised C++.
        builder.environment().remove("MAKEFLAGS");
        return builder;
    }
}
