export interface KnownDevice {
  name: string;
  /** A kind of LINE other than `serial`. */
  kind?: 'synclink';
  framing?: 'hdlcgw' | 'sdlcbridge';
  /** What to do when it is plugged in, but no driver has given it a port. */
  withoutDriver?: string;
}

const linuxModule = (name: string): string => `no driver has taken it. Load one with: sudo modprobe ${name}`;
const uart = (maker: string, driver: string): KnownDevice => ({
  name: `${maker} USB UART`,
  withoutDriver: linuxModule(driver),
});
/** A dongle has the id of the board that it is built on, so the id alone does not prove its firmware. */
const dongle = (name: string, board: string, framing: KnownDevice['framing']): KnownDevice => ({
  name: `${board}, as in an ${name}`,
  framing,
  withoutDriver: linuxModule('cdc_acm'),
});

export const MICROGATE_PCI_VENDOR = '13c0';

export const SYNCLINK_CARD: KnownDevice = {
  name: 'Microgate SyncLink card',
  kind: 'synclink',
  withoutDriver: linuxModule('synclink_gt'),
};

/** By `vendor:product` in lower-case hex. */
export const USB_DEVICES: Record<string, KnownDevice> = {
  '2618:00b0': {
    name: 'Microgate SyncLink USB',
    kind: 'synclink',
    withoutDriver: "it has no driver. Build synclink_usb from Microgate's Linux kit, then: sudo modprobe synclink_usb",
  },
  '303a:80c2': dongle('HDLCGW', 'LOLIN ESP32-S2 Mini', 'hdlcgw'),
  '2e8a:000a': dongle('RC422Dev', 'Raspberry Pi Pico', 'hdlcgw'),
  '1eaf:0004': dongle('SDLCBridge', 'STM32 board', 'sdlcbridge'),
  '2eb0:0030': { name: 'Fastcom SyncCom', withoutDriver: 'zscope does not support this adapter' },
  '0403:6001': uart('FTDI FT232R', 'ftdi_sio'),
  '0403:6010': uart('FTDI FT2232', 'ftdi_sio'),
  '0403:6011': uart('FTDI FT4232', 'ftdi_sio'),
  '0403:6014': uart('FTDI FT232H', 'ftdi_sio'),
  '0403:6015': uart('FTDI FT-X', 'ftdi_sio'),
  '067b:2303': uart('Prolific PL2303', 'pl2303'),
  '10c4:ea60': uart('Silicon Labs CP210x', 'cp210x'),
  '1a86:7523': uart('WCH CH340', 'ch341'),
};
