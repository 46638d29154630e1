package io.posteriorblocks;

/** The decimal mark of delimited text. */
public enum DecimalMark {
    POINT,
    COMMA
}
