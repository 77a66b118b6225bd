//! Shares a site's current among chargers, each with a minimum and a maximum in amps.

use schur_partition::{Bounds, Error, share};

fn main() -> Result<(), Error> {
    // A car stops charging below 6 A. The maximum is that of its cable or its own charger.
    let bounds = Bounds::new(&[6, 6, 6, 6], &[32, 10, 16, 32]);
    let mut amps = [0u16; 4];

    share::evenly(75, bounds, &mut amps)?;
    println!("75 A, shared evenly:          {amps:?}");

    share::by_weight(75, bounds, &[3, 1, 1, 1], &mut amps)?;
    println!("75 A, the first car favoured: {amps:?}");

    if let Err(error) = share::evenly(20, bounds, &mut amps) {
        println!("20 A, so a car has to wait:   {error}");
    }
    Ok(())
}
