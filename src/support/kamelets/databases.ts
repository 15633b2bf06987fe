import {
  HAND_ON,
  type KameletFamily,
  optional,
  required,
  type RouteKamelet,
  secret,
  taking,
} from './built-in.js';

function pair(dialect: string, title: string, port: string): KameletFamily {
  const parameters = [
    required('serverName'),
    optional('serverPort', port),
    required('databaseName'),
    required('username'),
    secret(required('password')),
    required('query'),
  ];
  const beans = [
    {
      name: 'database',
      type: '#class:org.apache.commons.dbcp2.BasicDataSource',
      properties: {
        url: `jdbc:${dialect}://{{serverName}}:{{serverPort}}/{{databaseName}}`,
        username: '{{username}}',
        password: '{{password}}',
      },
    },
  ];
  const sql = { query: '{{query}}', dataSource: '#bean:{{database}}' };
  const source: RouteKamelet = {
    summary: `Polls ${title}, and gives each row as JSON.`,
    parameters: [...parameters, optional('consumedQuery'), optional('delay', '500')],
    beans,
    from: {
      uri: 'sql',
      parameters: { ...sql, onConsume: '{{?consumedQuery}}', delay: '{{delay}}' },
      steps: [{ marshal: { json: {} } }, HAND_ON],
    },
  };
  const sink: RouteKamelet = {
    summary: `Runs a statement on ${title}, with the fields of a JSON body as its parameters.`,
    parameters,
    beans,
    from: taking({ unmarshal: { json: {} } }, { to: { uri: 'sql', parameters: sql } }),
  };
  return { [`${dialect}-source`]: source, [`${dialect}-sink`]: sink };
}

export const databases: KameletFamily = {
  ...pair('postgresql', 'PostgreSQL', '5432'),
  ...pair('mariadb', 'MariaDB', '3306'),
  ...pair('mysql', 'MySQL', '3306'),
};
