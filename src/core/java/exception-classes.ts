/** Each exception class, followed by those that extend it. A bare name is in the package before it. */
const FAMILIES = `
java.lang.Throwable: Exception Error
java.lang.Error: AssertionError LinkageError VirtualMachineError
java.lang.VirtualMachineError: OutOfMemoryError StackOverflowError InternalError
java.lang.LinkageError: NoClassDefFoundError
java.lang.Exception: RuntimeException InterruptedException CloneNotSupportedException
  ReflectiveOperationException java.io.IOException java.net.URISyntaxException java.sql.SQLException
  java.text.ParseException java.util.concurrent.TimeoutException ExecutionException
  java.util.zip.DataFormatException java.security.GeneralSecurityException
  javax.naming.NamingException javax.script.ScriptException javax.xml.stream.XMLStreamException
  javax.xml.transform.TransformerException javax.xml.parsers.ParserConfigurationException
  javax.xml.xpath.XPathException javax.xml.crypto.dsig.XMLSignatureException
  org.xml.sax.SAXException jakarta.xml.bind.JAXBException jakarta.jms.JMSException
  javax.jms.JMSException jakarta.mail.MessagingException org.apache.camel.CamelException
  com.jcraft.jsch.JSchException SftpException net.sf.saxon.s9api.SaxonApiException
java.lang.ReflectiveOperationException: ClassNotFoundException NoSuchMethodException
  NoSuchFieldException IllegalAccessException InstantiationException
  java.lang.reflect.InvocationTargetException
java.lang.RuntimeException: ArithmeticException ClassCastException IllegalArgumentException
  IllegalStateException IndexOutOfBoundsException NegativeArraySizeException NullPointerException
  SecurityException UnsupportedOperationException java.io.UncheckedIOException
  java.time.DateTimeException java.util.NoSuchElementException ConcurrentModificationException
  MissingResourceException java.util.concurrent.RejectedExecutionException CompletionException
  org.apache.camel.RuntimeCamelException groovy.lang.GroovyRuntimeException groovy.json.JsonException
  com.jayway.jsonpath.JsonPathException org.yaml.snakeyaml.error.YAMLException
  com.google.gson.JsonParseException org.apache.kafka.common.KafkaException
  org.apache.velocity.exception.VelocityException org.springframework.core.NestedRuntimeException
  jakarta.jms.JMSRuntimeException jakarta.validation.ValidationException
  io.github.resilience4j.circuitbreaker.CallNotPermittedException
  io.github.resilience4j.bulkhead.BulkheadFullException
  io.github.resilience4j.ratelimiter.RequestNotPermitted
java.lang.IllegalArgumentException: NumberFormatException java.util.IllegalFormatException
  java.util.regex.PatternSyntaxException java.nio.charset.UnsupportedCharsetException
  IllegalCharsetNameException java.nio.file.InvalidPathException
java.util.IllegalFormatException: IllegalFormatConversionException MissingFormatArgumentException
  UnknownFormatConversionException
java.lang.IllegalStateException: java.util.concurrent.CancellationException
java.lang.IndexOutOfBoundsException: ArrayIndexOutOfBoundsException StringIndexOutOfBoundsException
java.lang.ClassCastException: org.codehaus.groovy.runtime.typehandling.GroovyCastException
java.lang.AssertionError: org.codehaus.groovy.runtime.powerassert.PowerAssertionError
java.time.DateTimeException: java.time.format.DateTimeParseException java.time.zone.ZoneRulesException
  java.time.temporal.UnsupportedTemporalTypeException
java.util.concurrent.RejectedExecutionException:
  org.apache.camel.processor.ThrottlerRejectedExecutionException
java.io.IOException: FileNotFoundException EOFException InterruptedIOException
  UnsupportedEncodingException CharConversionException java.net.SocketException UnknownHostException
  MalformedURLException ProtocolException java.net.http.HttpTimeoutException
  java.nio.file.FileSystemException java.nio.charset.CharacterCodingException java.io.NotSerializableException
  java.nio.channels.ClosedChannelException java.util.zip.ZipException javax.net.ssl.SSLException
  com.fasterxml.jackson.core.JacksonException org.apache.commons.csv.CSVException
  org.apache.hc.core5.http.NoHttpResponseException ConnectionClosedException
  org.apache.hc.client5.http.ClientProtocolException
java.io.InterruptedIOException: java.net.SocketTimeoutException
java.net.SocketTimeoutException: org.apache.hc.client5.http.ConnectTimeoutException
java.net.SocketException: ConnectException BindException NoRouteToHostException
java.net.ConnectException: org.apache.hc.client5.http.HttpHostConnectException
java.nio.file.FileSystemException: NoSuchFileException AccessDeniedException
  FileAlreadyExistsException DirectoryNotEmptyException NotDirectoryException
java.nio.charset.CharacterCodingException: MalformedInputException UnmappableCharacterException
javax.net.ssl.SSLException: SSLHandshakeException SSLPeerUnverifiedException
java.security.GeneralSecurityException: SignatureException NoSuchAlgorithmException KeyException
  java.security.cert.CertificateException javax.crypto.BadPaddingException
java.security.KeyException: InvalidKeyException
javax.naming.NamingException: NamingSecurityException CommunicationException NameNotFoundException
javax.naming.NamingSecurityException: AuthenticationException
com.fasterxml.jackson.core.JacksonException: JsonProcessingException
com.fasterxml.jackson.core.JsonProcessingException: com.fasterxml.jackson.core.exc.StreamReadException
  StreamWriteException StreamConstraintsException com.fasterxml.jackson.databind.DatabindException
com.fasterxml.jackson.core.exc.StreamReadException: com.fasterxml.jackson.core.JsonParseException
com.fasterxml.jackson.core.JsonParseException: com.fasterxml.jackson.core.io.JsonEOFException
com.fasterxml.jackson.databind.DatabindException: JsonMappingException
com.fasterxml.jackson.databind.JsonMappingException:
  com.fasterxml.jackson.databind.exc.MismatchedInputException InvalidDefinitionException
com.fasterxml.jackson.databind.exc.MismatchedInputException: InvalidFormatException
  PropertyBindingException
com.fasterxml.jackson.databind.exc.PropertyBindingException: UnrecognizedPropertyException
com.google.gson.JsonParseException: JsonSyntaxException
com.jayway.jsonpath.JsonPathException: InvalidPathException InvalidJsonException
com.jayway.jsonpath.InvalidPathException: PathNotFoundException
groovy.lang.GroovyRuntimeException: MissingMethodException MissingPropertyException
java.sql.SQLException: SQLNonTransientException SQLTransientException SQLRecoverableException
  BatchUpdateException org.postgresql.util.PSQLException
java.sql.SQLNonTransientException: SQLIntegrityConstraintViolationException SQLSyntaxErrorException
  SQLDataException SQLNonTransientConnectionException
java.sql.SQLTransientException: SQLTimeoutException SQLTransientConnectionException
  SQLTransactionRollbackException
org.springframework.core.NestedRuntimeException: org.springframework.dao.DataAccessException
  org.springframework.jms.JmsException org.springframework.transaction.TransactionException
org.springframework.dao.DataAccessException: NonTransientDataAccessException TransientDataAccessException
org.springframework.dao.TransientDataAccessException: QueryTimeoutException ConcurrencyFailureException
org.springframework.dao.NonTransientDataAccessException: DataIntegrityViolationException
  InvalidDataAccessResourceUsageException NonTransientDataAccessResourceException
  UncategorizedDataAccessException
org.springframework.dao.ConcurrencyFailureException: PessimisticLockingFailureException
org.springframework.dao.PessimisticLockingFailureException: CannotAcquireLockException
org.springframework.transaction.TransactionException: UnexpectedRollbackException
  IllegalTransactionStateException TransactionTimedOutException
org.springframework.dao.DataIntegrityViolationException: DuplicateKeyException
org.springframework.dao.InvalidDataAccessResourceUsageException:
  org.springframework.jdbc.BadSqlGrammarException
org.springframework.dao.NonTransientDataAccessResourceException: DataAccessResourceFailureException
org.springframework.dao.DataAccessResourceFailureException:
  org.springframework.jdbc.CannotGetJdbcConnectionException
org.springframework.dao.UncategorizedDataAccessException:
  org.springframework.jdbc.UncategorizedSQLException
jakarta.jms.JMSException: JMSSecurityException InvalidDestinationException MessageFormatException
jakarta.mail.MessagingException: AuthenticationFailedException SendFailedException
  jakarta.mail.internet.AddressException
java.lang.Exception: ca.uhn.hl7v2.HL7Exception org.apache.camel.component.mllp.MllpException
org.apache.camel.component.mllp.MllpException: MllpAcknowledgementException MllpWriteException
  MllpInvalidMessageException
org.apache.camel.component.mllp.MllpAcknowledgementException: MllpNegativeAcknowledgementException
  MllpInvalidAcknowledgementException MllpAcknowledgementTimeoutException
  MllpAcknowledgementReceiveException MllpAcknowledgementGenerationException
org.apache.camel.component.mllp.MllpNegativeAcknowledgementException:
  MllpApplicationErrorAcknowledgementException MllpApplicationRejectAcknowledgementException
  MllpCommitErrorAcknowledgementException MllpCommitRejectAcknowledgementException
java.lang.RuntimeException: io.netty.handler.timeout.TimeoutException
  io.netty.handler.codec.DecoderException
io.netty.handler.timeout.TimeoutException: ReadTimeoutException
io.netty.handler.codec.DecoderException: TooLongFrameException CorruptedFrameException
jakarta.validation.ValidationException: ConstraintViolationException
org.apache.kafka.common.KafkaException: org.apache.kafka.common.errors.ApiException SerializationException
org.apache.kafka.common.errors.ApiException: RetriableException RecordTooLargeException
org.apache.kafka.common.errors.RetriableException: TimeoutException
org.xml.sax.SAXException: SAXParseException
javax.xml.transform.TransformerException: TransformerConfigurationException
  net.sf.saxon.trans.XPathException
javax.xml.xpath.XPathException: XPathExpressionException
org.apache.camel.CamelException: CamelExchangeException
  org.apache.camel.http.base.HttpOperationFailedException
org.apache.camel.CamelExchangeException: ValidationException InvalidPayloadException
  ExchangeTimedOutException NoSuchHeaderException NoSuchPropertyException NoSuchVariableException
  RollbackExchangeException CamelAuthorizationException
  org.apache.camel.component.direct.DirectConsumerNotAvailableException
  org.apache.camel.component.seda.SedaConsumerNotAvailableException
  org.apache.camel.processor.aggregate.ClosedCorrelationKeyException
org.apache.camel.ValidationException: camelts.ParameterValidationException
  org.apache.camel.support.processor.PredicateValidationException
  org.apache.camel.support.processor.validation.SchemaValidationException
  NoXmlBodyValidationException NoXmlHeaderValidationException
  org.apache.camel.component.jsonvalidator.JsonValidationException NoJsonBodyValidationException
  NoJsonHeaderValidationException
org.apache.camel.RuntimeCamelException: RuntimeExchangeException RuntimeExpressionException
  TypeConversionException NoSuchEndpointException NoSuchBeanException NoSuchLanguageException
  ResolveEndpointFailedException FailedToCreateProducerException ExpressionEvaluationException
  ExpressionIllegalSyntaxException ExpectedBodyTypeException
  org.apache.camel.processor.idempotent.NoMessageIdException
  org.apache.camel.processor.resequencer.MessageRejectedException
  org.apache.camel.component.file.GenericFileOperationFailedException
org.apache.camel.CamelException: NoTypeConversionAvailableException
org.apache.camel.RuntimeExpressionException:
  org.apache.camel.language.bean.RuntimeBeanExpressionException
org.apache.camel.RuntimeExchangeException: CamelExecutionException
  org.apache.camel.component.bean.MethodNotFoundException AmbiguousMethodCallException
org.apache.camel.TypeConversionException: StreamCacheException
org.apache.camel.ExpressionIllegalSyntaxException:
  org.apache.camel.language.simple.types.SimpleIllegalSyntaxException
`;

let parents: Map<string, string | undefined> | undefined;

/** Every known exception class, with the class that it extends. */
export function exceptionParents(): ReadonlyMap<string, string | undefined> {
  if (parents) return parents;
  parents = new Map([['java.lang.Throwable', undefined]]);
  let parent = '';
  let packageName = '';
  for (const word of FAMILIES.trim().split(/\s+/)) {
    const name = word.includes('.') ? word : packageName + word;
    packageName = name.slice(0, name.lastIndexOf('.') + 1);
    if (name.endsWith(':')) parent = name.slice(0, -1);
    else parents.set(name, parent);
  }
  return parents;
}
