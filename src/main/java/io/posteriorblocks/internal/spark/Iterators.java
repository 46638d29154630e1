package io.posteriorblocks.internal.spark;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.collections4.iterators.LazyIteratorChain;
import org.jspecify.annotations.Nullable;

/** Lazy views of a partition's elements. */
public final class Iterators {
    private Iterators() {}

    public static <T, U> Iterator<U> map(Iterator<T> source, Function<T, U> function) {
        return flatMap(source, element -> List.of(function.apply(element)).iterator());
    }

    /** Unlike a stream's flatMap behind an iterator, this holds one inner element at a time. */
    public static <T, U> Iterator<U> flatMap(Iterator<T> source, Function<T, Iterator<U>> function) {
        return new LazyIteratorChain<>() {
            @Override
            protected @Nullable Iterator<U> nextIterator(int count) {
                return source.hasNext() ? function.apply(source.next()) : null;
            }
        };
    }

    /** What a supplier gives until it gives null. */
    public static <T> Iterator<T> until(Supplier<@Nullable T> supplier) {
        return Stream.<@Nullable T>generate(supplier)
                .takeWhile(Objects::nonNull)
                .iterator();
    }
}
