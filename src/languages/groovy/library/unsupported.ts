/** Methods that Groovy's text, numbers, collections, dates and XML have, and those here do not. */
export const UNSUPPORTED_METHODS = new Set(
  `addShutdownHook addSuppressed andNot appendCodePoint appendReplacement appendTail asChecked
  asCollection asImmutable asReversed asString asSynchronized asUnmodifiable bitCount bitLength
  bitwiseNegate buffered bufferedIterator build byteValue byteValueExact capacity chars childNodes
  chop clearBit closeQuietly closeWithWarning codePointBefore codePointCount codePoints
  collectNested collectReplacements collecting collectingEntries collectingMany
  copyWith denormalize describeConstable divideAndRemainder divideToIntegralValue drain dump
  eachByte eachCombination eachPermutation ensureCapacity equalsIgnoreZeroSign execute expand
  expandLine fillInStackTrace findIndexValues findingAll findingResults flattenMany flipBit gcd
  getCodePoints getDateString getDateTimeString getGroovydoc getLocation getLowestSetBit
  getMaxSizeForInMemory getMetaClass getMetaPropertyValues getRootLoader getSuppressed
  getTimeString getTimezoneOffset groupEntriesBy hasAnchoringBounds hasGroup hasProperty
  hasTransparentBounds hitEnd identity implies indent initCause inits injectAll
  interleave invokeMethod isAtLeast isCheckDates isChop isLazyChop isNotCase isProbablePrime lines
  listIterator lookingAt lookupNamespace matchesPartially metaClass mixin modInverse
  modPow newInstance newReader nextProbablePrime nodeIterator not notify notifyAll
  numberAwareCompareTo offsetByCodePoints parallelStream parents partitionPoint permutations print
  printf println region regionEnd regionMatches regionStart requireEnd reset
  resolveConstantDesc respondsTo results rightShift rightShiftUnsigned runAfter scaleByPowerOfTen
  setBit setCharAt setCheckDates setChop setDate setHours setIndex setLazyChop
  setMaxSizeForInMemory setMetaClass setMinutes setMonth setSeconds setStackTrace setType setYear
  shiftLeft shiftRight shortValue shortValueExact shuffle shuffled spliterator spread
  sprintf sqrt sqrtAndRemainder stream submit subsequences swap tails tapEvery testBit
  toArrayString toByteArray toCalendar toEngineeringString toGMTString
  toLocaleString toMatchResult toShort toSpreadMap toTuple toURI toURL transform translateEscapes
  trimToSize ulp unaryMinus unaryPlus unexpand unexpandLine union updated use
  useAnchoringBounds usePattern useTransparentBounds wait withCloseable withCollectedKeys
  withCollectedValues withEagerDefault withLazyDefault withMethodClosure withReader withStream
  withTraits writeTo zip zipAll`.split(/\s+/),
);
