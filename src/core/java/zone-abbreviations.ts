// What Java 17 prints where no English locale has an abbreviation: STANDARD/SUMMER:cities.
const TABLE = `
ACT:Eirunepe,Porto_Acre,Rio_Branco AFT:Kabul ALMT:Almaty AMT:Boa_Vista,Manaus,Porto_Velho
AMT/AMST:Campo_Grande,Cuiaba,Yerevan ANAT/ANAST:Anadyr AQTT:Aqtau,Aqtobe
ART:Buenos_Aires,Catamarca,ComodRivadavia,Cordoba,Jujuy,La_Rioja,Mendoza,Rio_Gallegos,Salta,San_Juan,San_Luis,Tucuman,Ushuaia,Rosario
AZOT/AZOST:Azores AZT/AZST:Baku BDT:Dacca,Dhaka BNT:Brunei BOT:La_Paz
BRT:Araguaina,Bahia,Belem,Fortaleza,Maceio,Recife,Santarem BRT/BRST:Sao_Paulo
BST:Bougainville BTT:Thimbu,Thimphu CCT:Cocos
CHAST/CHADT:Chatham CHOT:Choibalsan CHUT:Chuuk,Truk,Yap CKT:Rarotonga CLT/CLST:Santiago,Palmer
COT:Bogota CST:Taipei CVT:Cape_Verde CXT:Christmas ChST:Guam,Saipan DAVT:Davis
DDUT:DumontDUrville EAST/EASST:Easter ECT:Guayaquil EET/EEST:Amman,Damascus EGT/EGST:Scoresbysund
FJT/FJST:Fiji FKT/FKST:Stanley FNT:Noronha GALT:Galapagos GAMT:Gambier GET:Tbilisi GFT:Cayenne
GILT:Tarawa GST:South_Georgia GYT:Guyana HAST:Johnston HKT:Hong_Kong HOVT:Hovd
ICT:Bangkok,Ho_Chi_Minh,Phnom_Penh,Saigon,Vientiane IRKT/IRKST:Irkutsk IRST/IRDT:Tehran
KGT:Bishkek KOST:Kosrae KRAT/KRAST:Krasnoyarsk,Novokuznetsk LINT:Kiritimati MAGT/MAGST:Magadan
MART:Marquesas MAWT:Mawson MHT:Kwajalein,Majuro MMT:Rangoon,Yangon MSK:Kirov
MSK/MSD:Minsk,Moscow,Simferopol,Volgograd MST:Hermosillo MST/MDT:Dawson,Mazatlan,Whitehorse
MUT:Mauritius MVT:Maldives NCT:Noumea NFT/NFST:Norfolk NOVT/NOVST:Novosibirsk
NPT:Kathmandu,Katmandu NRT:Nauru NUT:Niue OMST/OMSST:Omsk ORAT:Oral PET:Lima PETT/PETST:Kamchatka
PGT:Port_Moresby PHOT:Enderbury PKT:Karachi PMST/PMDT:Miquelon PONT:Pohnpei,Ponape PST:Pitcairn
PWT:Palau PYT/PYST:Asuncion QOST:Qostanay QYZT:Qyzylorda RET:Reunion ROTT:Rothera
SAKT/SAKST:Sakhalin SAMT/SAMST:Samara SBT:Guadalcanal SCT:Mahe SRET/SREDT:Srednekolymsk
SRT:Paramaribo SST:Midway,Pago_Pago,Samoa SYOT:Syowa TAHT:Tahiti TFT:Kerguelen TJT:Dushanbe
TKT:Fakaofo TMT:Ashgabat,Ashkhabad TOT:Tongatapu TRT/TRST:Istanbul TVT:Funafuti
ULAT:Ulaanbaatar,Ulan_Bator UYT/UYST:Montevideo UZT:Samarkand,Tashkent VET:Caracas
VLAT/VLAST:Ust-Nera,Vladivostok VOST:Vostok VUT:Efate WAKT:Wake WAT:Windhoek
WEST:Casablanca,El_Aaiun WGT/WGST:Godthab,Nuuk WIB:Jakarta,Pontianak WIT:Jayapura
WITA:Makassar,Ujung_Pandang WSST:Apia XJT:Kashgar,Urumqi YAKT/YAKST:Chita,Khandyga,Yakutsk
YEKT/YEKST:Yekaterinburg`;

/** Undefined for a zone that is not listed. */
export function listedAbbreviation(id: string, isSummer: boolean): string | undefined {
  const city = id.slice(id.lastIndexOf('/') + 1);
  for (const entry of TABLE.trim().split(/\s+/)) {
    const [names = '', cities = ''] = entry.split(':');
    if (cities.split(',').includes(city)) return names.split('/')[isSummer ? 1 : 0];
  }
  return undefined;
}
