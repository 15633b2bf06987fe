/** Methods that Groovy's text, numbers, collections, dates and XML have, and those here do not. */
export const UNSUPPORTED_METHODS = new Set(
  `addShutdownHook addSuppressed andNot appendCodePoint asChecked asCollection asReversed asString
  asSynchronized asUnmodifiable bitCount bitLength bitwiseNegate buffered bufferedIterator build
  byteValue byteValueExact capacity childNodes chop clearBit closeQuietly closeWithWarning
  codePointBefore codePointCount codePoints collectNested collecting collectingEntries
  collectingMany copyWith denormalize describeConstable divideAndRemainder divideToIntegralValue
  drain dump eachByte eachCombination eachPermutation ensureCapacity equalsIgnoreZeroSign execute
  expand expandLine fillInStackTrace findingAll findingResults flattenMany flipBit gcd
  getCodePoints getDateString getDateTimeString getGroovydoc getLocation getLowestSetBit
  getMaxSizeForInMemory getMetaClass getMetaPropertyValues getRootLoader getSuppressed
  getTimeString getTimezoneOffset groupEntriesBy hasAnchoringBounds hasProperty
  hasTransparentBounds hitEnd identity implies indent initCause inits injectAll interleave
  invokeMethod isAtLeast isCheckDates isChop isLazyChop isNotCase isProbablePrime listIterator
  lookupNamespace matchesPartially metaClass mixin modInverse modPow newInstance
  nextProbablePrime nodeIterator not notify notifyAll numberAwareCompareTo offsetByCodePoints
  parents partitionPoint permutations region regionEnd regionMatches regionStart requireEnd
  resolveConstantDesc respondsTo results rightShift rightShiftUnsigned runAfter setBit
  setCheckDates setChop setDate setHours setIndex setLazyChop setMaxSizeForInMemory setMetaClass
  setMinutes setMonth setSeconds setStackTrace setType setYear shiftLeft shiftRight shortValue
  shortValueExact shuffle shuffled spliterator spread sprintf sqrt sqrtAndRemainder submit
  subsequences tails tapEvery testBit toArrayString toByteArray toEngineeringString toGMTString
  toLocaleString toMatchResult toShort toSpreadMap toTuple toURL transform translateEscapes
  trimToSize ulp unaryMinus unaryPlus unexpand unexpandLine union updated use useAnchoringBounds
  usePattern useTransparentBounds wait withCollectedKeys withCollectedValues withEagerDefault
  withLazyDefault withMethodClosure withReader withStream withTraits writeTo zipAll`.split(/\s+/),
);
